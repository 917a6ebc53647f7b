package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Type;
import org.jspecify.annotations.Nullable;

/** An object that belongs to a {@link Table}. Its record names it, and a load never writes it. */
final class ConstantShape extends Shape {
    static final ConstantShape INSTANCE = new ConstantShape();

    private ConstantShape() {
        super(Type.CONSTANT);
    }

    @Override
    void read(Object object, Reader out) {
        Table table = (Table) requireNonNull(out.member().memo);
        int at = out.open(type);
        out.image.words[at] = table.constant.id;
        out.image.words[at + 1] = table.memberAt(out.member().place);
        out.image.refersTo(table.constant);
    }

    @Override
    @Nullable
    Object create(Source in) {
        return null;
    }

    @Override
    boolean frozen() {
        return true;
    }
}
