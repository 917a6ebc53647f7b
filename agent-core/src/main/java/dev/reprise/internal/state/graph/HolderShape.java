package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Type;
import org.jspecify.annotations.Nullable;

/** An atomic, an optional, a map's entry, a bit set or a string builder: one of the JDK's small classes that hold values. */
final class HolderShape extends JdkShape {
    private final Holder<?> holder;

    private HolderShape(Class<?> of, Fields own, Holder<?> holder) {
        super(
                of,
                own,
                holder.cell == null ? Type.Form.FIELDS : Type.Form.ELEMENTS,
                holder.primitives,
                holder.references);
        this.holder = holder;
    }

    static @Nullable Shape of(Class<?> type, FieldRoles roles) {
        Holder<?> holder = Holder.of(type);
        return holder == null ? null : new HolderShape(type, Shapes.ownFields(type, holder.base, roles), holder);
    }

    @Override
    void readBase(Object object, Reader out, int at, int referencesAt) {
        holder.read(object, out, at, referencesAt);
    }

    @Override
    void writeBase(Object object, Source in) {
        holder.write(object, in, firstReference());
    }

    @Override
    boolean frozen() {
        return holder.frozen();
    }

    @Override
    boolean needs(int reference) {
        return frozen() || (holder.references.size() == 2 && reference == firstReference());
    }

    @Override
    boolean fits(Object object, Source in) {
        return frozen() ? in.isHeldBy(object) : holder.fits(object, in, firstReference());
    }

    /** The JDK does not say whether two equal optionals are one object. */
    @Override
    boolean hasIdentity(Object object) {
        return !of.getName().startsWith("java.util.Optional");
    }

    @Override
    @Nullable
    Object create(Source in) {
        return holder.create(of, in, firstReference());
    }
}
