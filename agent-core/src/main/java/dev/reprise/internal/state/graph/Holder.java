package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import java.util.AbstractMap;
import java.util.BitSet;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** How one of the JDK's small classes is read and written by its public methods. */
@SuppressWarnings({"unchecked", "JavaUtilDate", "JdkObsolete"})
final class Holder<T> {
    private static final List<Holder<?>> ALL = List.of(
            word(AtomicInteger.class, Kind.INT, AtomicInteger::get, (box, word) -> box.set((int) word)),
            word(AtomicLong.class, Kind.LONG, AtomicLong::get, AtomicLong::set),
            word(AtomicBoolean.class, Kind.BOOLEAN, box -> box.get() ? 1 : 0, (box, word) -> box.set(word != 0)),
            word(Date.class, Kind.LONG, Date::getTime, Date::setTime),
            word(LongAdder.class, Kind.LONG, LongAdder::sum, (sum, word) -> sum.add(word - sum.sum())),
            word(DoubleAdder.class, Kind.DOUBLE, sum -> Kind.DOUBLE.word(sum.sum()), (sum, word) -> {
                sum.reset();
                sum.add(Kind.DOUBLE.number(word));
            }),
            cells(AtomicIntegerArray.class, Kind.INT, AtomicIntegerArray::length, (all, i, out) -> all.get(i))
                    .writing((all, i, in) -> all.set(i, (int) in.words()[in.firstCell() + i])),
            cells(AtomicLongArray.class, Kind.LONG, AtomicLongArray::length, (all, i, out) -> all.get(i))
                    .writing((all, i, in) -> all.set(i, in.words()[in.firstCell() + i])),
            Holder.<AtomicReferenceArray<@Nullable Object>>cells(
                            AtomicReferenceArray.class,
                            Kind.SHAPE,
                            AtomicReferenceArray::length,
                            (all, i, out) -> out.number(all.get(i)))
                    .writing((all, i, in) -> all.set(i, in.cell(i, 0))),
            cells(BitSet.class, Kind.INT, BitSet::cardinality, Holder::setBit)
                    .clearing(BitSet::clear)
                    .writing(Holder::writeBit),
            text(StringBuilder.class)
                    .clearing(text -> text.setLength(0))
                    .writing((text, i, in) -> text.append(in.cell(i, 0))),
            text(StringBuffer.class)
                    .clearing(text -> text.setLength(0))
                    .writing((text, i, in) -> text.append(in.cell(i, 0))),
            Holder.<AtomicReference<@Nullable Object>>references(
                            AtomicReference.class, List.of(""), (box, i, out) -> out.number(box.get()))
                    .writing((box, first, in) -> box.set(in.reference(first))),
            Holder.<Optional<?>>references(Optional.class, List.of(""), (box, i, out) -> out.number(box.orElse(null)))
                    .making(in -> Optional.ofNullable(in.reference(0))),
            optional(OptionalInt.class, Kind.INT, box -> box.isPresent() ? 1 : 0, (box, i, out) -> box.getAsInt())
                    .making(in ->
                            in.rows() == 0 ? OptionalInt.empty() : OptionalInt.of((int) in.words()[in.firstCell()])),
            optional(OptionalLong.class, Kind.LONG, box -> box.isPresent() ? 1 : 0, (box, i, out) -> box.getAsLong())
                    .making(in -> in.rows() == 0 ? OptionalLong.empty() : OptionalLong.of(in.words()[in.firstCell()])),
            optional(
                            OptionalDouble.class,
                            Kind.DOUBLE,
                            box -> box.isPresent() ? 1 : 0,
                            (box, i, out) -> Kind.DOUBLE.word(box.getAsDouble()))
                    .making(in -> in.rows() == 0
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(Kind.DOUBLE.number(in.words()[in.firstCell()]))),
            entry(AbstractMap.SimpleEntry.class).writing((entry, first, in) -> entry.setValue(in.reference(first + 1))),
            entry(AbstractMap.SimpleImmutableEntry.class)
                    .making(in -> new AbstractMap.SimpleImmutableEntry<>(in.reference(0), in.reference(1))),
            entry(Map.entry(0, 0).getClass())
                    .making(in -> Map.entry(requireNonNull(in.reference(0)), requireNonNull(in.reference(1)))));

    private interface Getter<T> {
        long word(T object, int index, Reader out);
    }

    /** The index is a row, or else the place of the JDK's first reference. */
    private interface Setter<T> {
        void set(T object, int index, Source in);
    }

    final Class<?> base;
    final List<Signal> primitives;
    final List<String> references;
    /** The kind of its tail, if it has one. */
    final @Nullable Kind cell;

    private final Getter<T> getter;
    private ToIntFunction<T> rows = object -> 0;
    private Setter<T> setter = (object, index, in) -> {};
    private @Nullable Consumer<T> clear;
    private @Nullable Function<Source, Object> maker;

    private Holder(
            Class<?> base, List<Signal> primitives, List<String> references, @Nullable Kind cell, Getter<T> getter) {
        this.base = base;
        this.primitives = primitives;
        this.references = references;
        this.cell = cell;
        this.getter = getter;
    }

    static @Nullable Holder<?> of(Class<?> type) {
        return ALL.stream()
                .filter(holder -> holder.base == type
                        || (holder.base.isAssignableFrom(type) && !holder.frozen() && !Fields.isJdk(type)))
                .findFirst()
                .orElse(null);
    }

    boolean frozen() {
        return maker != null;
    }

    void read(Object object, Reader out, int at, int referencesAt) {
        int count = cell == null ? primitives.size() + references.size() : rows.applyAsInt((T) object);
        int first =
                cell == null ? (primitives.isEmpty() ? referencesAt : at) : out.openTail(Tail.of(count, cell), count);
        for (int i = 0; i < count; i++) {
            // A bit set's next member is found from the one before.
            int index = object instanceof BitSet ? (i == 0 ? 0 : (int) out.image.words[first + i - 1] + 1) : i;
            out.image.words[first + i] = getter.word((T) object, index, out);
        }
    }

    void write(Object object, Source in, int firstReference) {
        if (clear != null) {
            clear.accept((T) object);
        }
        for (int i = 0; i < (cell == null ? 1 : in.rows()); i++) {
            setter.set((T) object, cell == null ? firstReference : i, in);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    boolean fits(Object object, Source in, int firstReference) {
        if (object instanceof Map.Entry<?, ?> entry) {
            return entry.getKey() == in.reference(firstReference);
        }
        return cell == null || clear != null || rows.applyAsInt((T) object) == in.rows();
    }

    @Nullable
    Object create(Class<?> type, Source in, int firstReference) {
        try {
            if (maker != null) {
                return maker.apply(in);
            } else if (references.size() == 2) {
                return Instantiator.of(
                        type, base.getConstructor(Object.class, Object.class), in.reference(firstReference), null);
            }
            return cell == null || clear != null
                    ? Instantiator.of(type, base.getConstructor())
                    : Instantiator.of(type, base.getConstructor(int.class), in.rows());
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }

    private static <T> Holder<T> word(Class<T> base, Kind kind, ToLongFunction<T> get, ObjLongConsumer<T> set) {
        return new Holder<T>(
                        base,
                        List.of(Signal.of("", kind)),
                        List.of(),
                        null,
                        (object, i, out) -> get.applyAsLong(object))
                .writing((object, index, in) -> set.accept(object, in.primitive(0)));
    }

    private static <T> Holder<T> cells(Class<? super T> base, Kind kind, ToIntFunction<T> rows, Getter<T> getter) {
        Holder<T> holder = new Holder<>(base, List.of(), List.of(), kind, getter);
        holder.rows = rows;
        return holder;
    }

    private static <T> Holder<T> optional(Class<T> base, Kind kind, ToIntFunction<T> rows, Getter<T> getter) {
        return cells(base, kind, rows, getter);
    }

    private static <T extends CharSequence> Holder<T> text(Class<T> base) {
        return cells(base, Kind.CHAR, CharSequence::length, (text, i, out) -> text.charAt(i));
    }

    private static <T> Holder<T> references(Class<?> base, List<String> names, Getter<T> getter) {
        return new Holder<>(base, List.of(), names, null, getter);
    }

    private static Holder<Map.Entry<@Nullable Object, @Nullable Object>> entry(Class<?> base) {
        return references(
                base,
                List.of("key", "value"),
                (entry, i, out) -> out.number(i == 0 ? entry.getKey() : entry.getValue()));
    }

    @SuppressWarnings("UnusedVariable")
    private static long setBit(BitSet bits, int from, Reader out) {
        return bits.nextSetBit(from);
    }

    private Holder<T> writing(Setter<T> how) {
        setter = how;
        return this;
    }

    private Holder<T> clearing(Consumer<T> how) {
        clear = how;
        return this;
    }

    private Holder<T> making(Function<Source, Object> how) {
        maker = how;
        return this;
    }

    private static void writeBit(BitSet bits, int row, Source in) {
        int bit = (int) in.words()[in.firstCell() + row];
        if (bit >= bits.size() && !in.reserve(bit / Integer.SIZE)) {
            throw Unloadable.cannotMake(in.records, in.record);
        }
        bits.set(bit);
    }
}
