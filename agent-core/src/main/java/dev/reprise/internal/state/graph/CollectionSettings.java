package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/** What one of the JDK's collections is given when it is made, and keeps for good. All of it is state. */
@SuppressWarnings({"unchecked", "rawtypes", "ReferenceEquality"}) // The class of an enum is known only at run time.
enum CollectionSettings {
    NONE(List.of(), ""),
    /** A blocking queue's capacity. */
    BOUND(List.of(Signal.of("(capacity)", Kind.INT)), ""),
    COMPARATOR(List.of(), "(comparator)"),
    /** A hash table's order rests on its capacity, which {@code clear} does not take back. */
    HASH_TABLE(List.of(Signal.of("(capacity)", Kind.INT), Signal.of("(load factor)", Kind.FLOAT)), ""),
    /** Whether a linked map's order is that of access. */
    LINKED_MAP(List.of(Signal.of("(access order)", Kind.BOOLEAN)), ""),
    ENUM_KEYS(List.of(), "(key class)");

    @SuppressWarnings("ImmutableEnumChecker")
    final List<Signal> traits;

    private final String reference;

    CollectionSettings(List<Signal> traits, String reference) {
        this.traits = traits;
        this.reference = reference;
    }

    List<String> references() {
        return reference.isEmpty() ? List.of() : List.of(reference);
    }

    long trait(int index, Object container, Reader out) {
        if (this == BOUND) {
            return ((BlockingQueue<?>) container).size() + (long) ((BlockingQueue<?>) container).remainingCapacity();
        } else if (this == HASH_TABLE && index == 0) {
            return out.hashTables().capacity(container);
        } else if (container instanceof Set) {
            return Float.floatToIntBits(out.hashTables().loadFactor());
        }
        HandleEntry member = out.member();
        if (member.memo == null) {
            member.memo = SerialForm.ofHashMap((Map<?, ?>) container);
        }
        SerialForm.MapSettings settings = (SerialForm.MapSettings) member.memo;
        return this == HASH_TABLE ? Float.floatToIntBits(settings.loadFactor()) : (settings.accessOrder() ? 1 : 0);
    }

    @Nullable
    Object reference(Object container, Reader out) {
        if (this == ENUM_KEYS) {
            return ((Enum<?>) universe(container, out)[0]).getDeclaringClass();
        } else if (container instanceof SortedMap<?, ?> map) {
            return map.comparator();
        } else if (container instanceof SortedSet<?> set) {
            return set.comparator();
        }
        return container instanceof PriorityQueue<?> heap
                ? heap.comparator()
                : ((PriorityBlockingQueue<?>) container).comparator();
    }

    /** All the constants that an enum's set or map could have. */
    static Object[] universe(Object container, Reader out) {
        HandleEntry member = out.member();
        if (member.memo == null && container instanceof EnumSet set) {
            EnumSet all = EnumSet.complementOf(set);
            all.addAll(set);
            member.memo = all.toArray();
        } else if (member.memo == null) {
            member.memo = SerialForm.keyClassOf((EnumMap<?, ?>) container).getEnumConstants();
        }
        return (Object[]) member.memo;
    }

    /** Whether a collection was made as a record's was. */
    boolean match(Object container, Source in, int firstReference) {
        for (int i = 0; i < traits.size(); i++) {
            if (trait(i, container, in.readerFor(container)) != in.primitive(i)) {
                return false;
            }
        }
        return reference.isEmpty() || reference(container, in.readerFor(container)) == in.reference(firstReference);
    }

    /** An empty collection, by the constructor of the JDK's class alone. */
    @Nullable
    Object create(Class<?> type, Class<?> base, Source in, int firstReference) throws NoSuchMethodException {
        Object given = reference.isEmpty() ? null : in.reference(firstReference);
        int capacity = traits.isEmpty() ? 0 : (int) in.primitive(0);
        return switch (this) {
            case NONE -> Instantiator.of(type, base.getConstructor());
            case BOUND ->
                base == ArrayBlockingQueue.class && !in.reserve(capacity)
                        ? null
                        : Instantiator.of(type, base.getConstructor(int.class), capacity);
            case COMPARATOR ->
                base == PriorityBlockingQueue.class
                        ? Instantiator.of(type, base.getConstructor(int.class, Comparator.class), 11, given)
                        : Instantiator.of(type, base.getConstructor(Comparator.class), given);
            case HASH_TABLE -> hashTable(type, base, in, capacity, Float.intBitsToFloat((int) in.primitive(1)));
            case LINKED_MAP ->
                Instantiator.of(
                        type, base.getConstructor(int.class, float.class, boolean.class), 16, 0.75f, capacity != 0);
            case ENUM_KEYS ->
                base == EnumSet.class
                        ? EnumSet.noneOf((Class) requireNonNull(given))
                        : Instantiator.of(type, base.getConstructor(Class.class), given);
        };
    }

    /** One that has never been used grows otherwise than one that was given its capacity, so the usual one is made as usual. */
    private static @Nullable Object hashTable(Class<?> type, Class<?> base, Source in, int capacity, float loadFactor)
            throws NoSuchMethodException {
        if (capacity == 16 && loadFactor == 0.75f) {
            return Instantiator.of(type, base.getConstructor());
        }
        return !in.reserve(capacity) || !(loadFactor > 0.01f)
                ? null
                : Instantiator.of(type, base.getConstructor(int.class, float.class), capacity, loadFactor);
    }
}
