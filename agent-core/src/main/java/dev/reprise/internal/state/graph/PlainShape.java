package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.SavedState;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An object that is its fields, and whatever its {@link SavedState} adds. */
final class PlainShape extends Shape {
    private static final Object[] NO_VALUES = {};

    final Class<?> of;
    final Fields fields;
    private final List<Field> scratch;
    private final boolean saves;
    private final boolean frozen;
    private final boolean immutable;
    /** Whether a new object needs something of an old one: its scratch, or for a lambda that captures nothing, itself. */
    private final boolean needsExample;

    /** Whether it is a private class of the JDK's with no fields, such as the reverse order. The JDK makes one of each, and hands that out. */
    private final boolean singleton;

    private volatile @Nullable Object example;

    // The quick ways to make one, each found at the first need.
    private volatile @Nullable MethodHandle fromWords;
    private volatile boolean frozenIsKnown;
    private volatile @Nullable Constructor<?> blankMaker;

    private PlainShape(Class<?> of, String name, Fields fields, List<Field> scratch, boolean saves) {
        super(new Type(
                name, saves ? Type.Form.SAVED : Type.Form.FIELDS, fields.primitiveSignals(), fields.referenceNames()));
        this.of = of;
        this.fields = fields;
        this.scratch = scratch;
        this.saves = saves;
        frozen = Fields.isFrozen(of);
        immutable = !saves && fields.all.stream().allMatch(field -> Modifier.isFinal(field.getModifiers()));
        singleton = of.getClassLoader() == null
                && !Modifier.isPublic(of.getModifiers())
                && Fields.declaredBy(of).isEmpty();
        needsExample = singleton || !scratch.isEmpty() || (of.isHidden() && fields.all.isEmpty());
    }

    /** @throws InaccessibleObjectException if the class's module keeps its fields closed */
    static PlainShape of(Class<?> type, String name, FieldRoles roles, Predicate<Field> wanted) {
        Map<Boolean, List<Field>> state = Fields.declaredBy(type).stream()
                .filter(wanted)
                .collect(Collectors.partitioningBy(field -> roles.isState(field, type)));
        List<Field> scratch = requireNonNull(state.get(false)).stream()
                .filter(Field::trySetAccessible)
                .toList();
        Fields fields = Fields.of(type, requireNonNull(state.get(true)), roles);
        return new PlainShape(type, name, fields, scratch, SavedState.class.isAssignableFrom(type));
    }

    /** Some fields of a law, as the root of an image of its signals. */
    static PlainShape ofSignals(Class<?> law, String name, List<Field> signals) {
        return new PlainShape(law, name, Fields.of(law, signals, FieldRoles.USUAL), List.of(), false);
    }

    /** Whether an object has more to it than its record, so that a new one is no equal. */
    boolean hasHiddenParts() {
        return saves || !scratch.isEmpty();
    }

    @Override
    void read(Object object, Reader out) {
        int at = out.open(type);
        fields.read.run(object, out.image.words, at, out);
        if (saves) {
            long[] saved = out.asSavedLast ? wordsOf(out.member()) : save(out.member());
            at = out.openTail(Tail.of(saved.length, Kind.LONG), saved.length);
            System.arraycopy(saved, 0, out.image.words, at, saved.length);
        } else if (needsExample && example == null) {
            example = object;
        }
    }

    @Override
    boolean holds(Object object, long[] words, int at, Comparison bound) {
        if (saves) {
            return false;
        }
        return bound.areHeld(fields, object, words, at);
    }

    @Override
    void write(Object object, Source in) {
        fields.write.run(object, in.words(), in.first(), in.chosen);
        if (saves) {
            long[] saved = wordsOf(in.memberFor(object));
            System.arraycopy(in.words(), in.firstCell(), saved, 0, Math.min(saved.length, in.rows()));
            ((SavedState) object).load(saved);
        }
    }

    @Override
    @Nullable
    Object create(Source in) {
        if (!frozen) {
            return create(NO_VALUES);
        }
        Object made = fields.all.isEmpty() ? null : construct(in);
        return made != null ? made : create(valuesIn(in));
    }

    /** Gives a record its fields back, in place. */
    void overwrite(Object record, Source in) {
        Frozen.of(of).overwrite(record, fields.all, valuesIn(in));
    }

    private @Nullable Object[] valuesIn(Source in) {
        @Nullable Object[] values = new Object[fields.all.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = i < fields.primitives
                    ? ValueShape.valueOf(fields.all.get(i).getType(), in.primitive(i))
                    : in.reference(i - fields.primitives);
        }
        return values;
    }

    /** @param values for a frozen object, one for each field */
    @Nullable
    Object create(@Nullable Object[] values) {
        Object model = example;
        if (singleton && model != null) {
            return model;
        } else if (frozen) {
            return values.length == 0 && model != null ? model : Frozen.of(of).make(fields.all, values);
        }
        // A blank one would lack whatever the SavedState keeps.
        Object blank = saves ? null : blank();
        for (int i = 0; blank != null && model != null && i < scratch.size(); i++) {
            Fields.set(scratch.get(i), blank, ownCopy(Fields.get(scratch.get(i), model)));
        }
        return blank;
    }

    @Override
    boolean frozen() {
        return frozen;
    }

    @Override
    boolean immutable() {
        return immutable;
    }

    @Override
    boolean isSteady(int reference) {
        return reference < fields.finalReferences;
    }

    @Override
    @Nullable
    Field field(int reference) {
        return reference < type.references.size() ? fields.all.get(fields.primitives + reference) : null;
    }

    /** Null if the constructor cannot be called, or does not leave the record's values. */
    private @Nullable Object construct(Source in) {
        if (!frozenIsKnown) {
            fromWords = Frozen.of(of).fromWords(fields.all);
            frozenIsKnown = true;
        }
        MethodHandle constructor = fromWords;
        try {
            Object made = constructor == null
                    ? null
                    : (Object) constructor.invokeExact(in.words(), in.first(), (Object) in.chosen);
            return made != null && in.isHeldBy(made, fields) ? made : null;
        } catch (Throwable e) {
            throw Transfer.unchecked(e);
        }
    }

    private @Nullable Object blank() {
        try {
            Constructor<?> maker = blankMaker;
            if (maker == null) {
                maker = Instantiator.blankMaker(of);
                blankMaker = maker;
            }
            return maker.newInstance(NO_VALUES);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static long[] save(HandleEntry member) {
        long[] saved = wordsOf(member);
        Arrays.fill(saved, 0);
        ((SavedState) member.object()).save(saved);
        return saved;
    }

    private static long[] wordsOf(HandleEntry member) {
        if (member.memo == null) {
            member.memo = new long[((SavedState) member.object()).savedWords()];
        }
        return (long[]) member.memo;
    }

    @SuppressWarnings("SuspiciousSystemArraycopy")
    private static @Nullable Object ownCopy(@Nullable Object scratch) {
        if (scratch == null || !scratch.getClass().isArray() || scratch instanceof Object[]) {
            return scratch;
        }
        Object copy = Array.newInstance(scratch.getClass().getComponentType(), Array.getLength(scratch));
        System.arraycopy(scratch, 0, copy, 0, Array.getLength(scratch));
        return copy;
    }
}
