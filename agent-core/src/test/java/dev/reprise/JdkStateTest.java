package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of the JDK's classes as state, against an unprotected twin. */
class JdkStateTest {
    static final class Holding<T> extends Twin.Law {
        private final T state;
        private final transient ObjLongConsumer<T> feed;
        private final transient Function<T, Object> report;

        Holding(T state, ObjLongConsumer<T> feed, Function<T, Object> report) {
            this.state = state;
            this.feed = feed;
            this.report = report;
        }

        @Override
        void feed(long value) {
            feed.accept(state, value);
        }

        @Override
        long report() {
            return String.valueOf(report.apply(state)).hashCode();
        }
    }

    static final class Cell {
        long value;
        Cell next;

        Cell(long value) {
            this.value = value;
        }
    }

    static final class Recent extends LinkedHashMap<Long, Long> {
        int evicted;

        Recent() {
            super(4, 0.75f, true);
        }

        @Override
        protected boolean removeEldestEntry(Map.Entry<Long, Long> eldest) {
            return size() > 5 && ++evicted > 0;
        }
    }

    static final class Ring extends AbstractList<Long> {
        private final long[] values = new long[4];

        @Override
        public Long get(int index) {
            return values[index];
        }

        @Override
        public int size() {
            return values.length;
        }
    }

    /** An object, and a view of it that is made again now and then. */
    static final class Viewed<T> {
        final T owner;
        Object view;

        Viewed(T owner) {
            this.owner = owner;
        }
    }

    static Stream<Arguments> states() {
        Stream<Arguments> collections = Stream.<Supplier<Collection<Long>>>of(
                        ArrayList::new,
                        LinkedList::new,
                        ArrayDeque::new,
                        Vector::new,
                        Stack::new,
                        CopyOnWriteArrayList::new,
                        CopyOnWriteArraySet::new,
                        PriorityQueue::new,
                        PriorityBlockingQueue::new,
                        HashSet::new,
                        LinkedHashSet::new,
                        TreeSet::new,
                        ConcurrentSkipListSet::new,
                        ConcurrentLinkedQueue::new,
                        ConcurrentLinkedDeque::new,
                        LinkedBlockingQueue::new,
                        LinkedBlockingDeque::new,
                        () -> new ArrayBlockingQueue<>(500),
                        () -> new PriorityQueue<>(Comparator.<Long>comparingLong(key -> key % 5)
                                .thenComparing(Comparator.reverseOrder())),
                        () -> Collections.synchronizedList(new ArrayList<>()),
                        () -> Collections.newSetFromMap(new HashMap<>()),
                        () -> Collections.checkedSet(new TreeSet<>(), Long.class),
                        () -> Collections.asLifoQueue(new ArrayDeque<>()))
                .map(make -> state(make.get().getClass().getName(), make, JdkStateTest::slide, Object::toString));
        Stream<Arguments> maps = Stream.<Supplier<Map<Long, Long>>>of(
                        HashMap::new,
                        () -> new HashMap<>(1, 2f),
                        LinkedHashMap::new,
                        TreeMap::new,
                        ConcurrentSkipListMap::new,
                        Recent::new,
                        () -> Collections.synchronizedMap(new HashMap<>()))
                .map(make -> state(make.get().getClass().getName(), make, JdkStateTest::count, Object::toString));
        // These do not tell their capacity, so only their contents are kept exactly.
        Stream<Arguments> unordered = Stream.<Supplier<Map<Long, Long>>>of(ConcurrentHashMap::new, Hashtable::new)
                .map(make -> state(
                        make.get().getClass().getName(),
                        make,
                        (map, value) -> map.merge(value % 7, value, Long::sum),
                        TreeMap::new));
        return Stream.of(collections, maps, unordered, holders(), values(), views(), structures())
                .flatMap(each -> each);
    }

    private static Stream<Arguments> holders() {
        return Stream.of(
                state("AtomicLong", AtomicLong::new, AtomicLong::addAndGet, Object::toString),
                state(
                        "AtomicInteger",
                        AtomicInteger::new,
                        (sum, value) -> sum.addAndGet((int) value),
                        Object::toString),
                state(
                        "AtomicBoolean",
                        AtomicBoolean::new,
                        (flag, value) -> flag.set(flag.get() ^ value % 2 == 0),
                        Object::toString),
                state(
                        "AtomicLongArray",
                        () -> new AtomicLongArray(3),
                        (all, value) -> all.addAndGet((int) value % 3, value),
                        Object::toString),
                state(
                        "AtomicReferenceArray",
                        () -> new AtomicReferenceArray<>(3),
                        (all, value) -> all.set((int) value % 3, "" + value),
                        Object::toString),
                state("LongAdder", LongAdder::new, LongAdder::add, Object::toString),
                state("DoubleAdder", DoubleAdder::new, (sum, value) -> sum.add(value / 3.0), Object::toString),
                state("BitSet", BitSet::new, (bits, value) -> bits.flip((int) value % 200), Object::toString),
                state(
                        "StringBuilder",
                        StringBuilder::new,
                        (text, value) -> text.append(value).delete(0, text.length() > 30 ? 9 : 0),
                        Object::toString),
                state(
                        "EnumSet",
                        () -> EnumSet.noneOf(Verdict.class),
                        (set, value) -> toggle(set, Verdict.values()[(int) value % 4]),
                        Object::toString),
                state(
                        "SimpleEntry",
                        () -> new AbstractMap.SimpleEntry<>("k", 0L),
                        (entry, value) -> entry.setValue(entry.getValue() + value),
                        Object::toString),
                state(
                        "direct buffer",
                        () -> ByteBuffer.allocateDirect(24),
                        (bytes, value) -> (bytes.hasRemaining() ? bytes : bytes.flip()).putLong(value),
                        bytes -> bytes.position() + " "
                                + bytes.duplicate().clear().hashCode()),
                state(
                        "view of a buffer",
                        () -> ByteBuffer.allocate(24).asLongBuffer(),
                        (all, value) -> all.put((int) value % 3, value),
                        Object::hashCode));
    }

    private static Stream<Arguments> values() {
        return Stream.of(
                state(
                        "values",
                        () -> new AtomicReference<Object>(List.of()),
                        (box, value) -> box.set(List.of(
                                new BigDecimal(value)
                                        .movePointLeft(box.get().toString().length() % 5),
                                LocalDate.ofEpochDay(value),
                                new UUID(value, 1),
                                OptionalDouble.of(value),
                                Optional.empty(),
                                Map.entry(value, "v"),
                                Duration.ofNanos(value),
                                Long.class)),
                        Object::toString),
                state(
                        "Set.of and Map.of",
                        () -> new AtomicReference<Object>(""),
                        (box, value) -> box.set(List.of(
                                Set.of(
                                        "a" + value,
                                        "b",
                                        "c",
                                        "d" + box.get().toString().length()),
                                Map.of(value, 1, -1L, 2, -17L, 3))),
                        Object::toString));
    }

    private static Stream<Arguments> views() {
        return Stream.of(
                viewed("keySet", HashMap<Long, Long>::new, JdkStateTest::count, Map::keySet),
                state(
                        "a view whose owner no field holds",
                        () -> new AtomicReference<Collection<Long>>(List.of()),
                        (box, value) -> box.set(
                                value % 2 == 0
                                        ? new HashMap<>(Map.of(value, box.get().size() + 0L, 1L, 2L)).values()
                                        : new ArrayList<>(List.of(1L, value, 3L))
                                                .subList(box.get().size() % 2, 3)),
                        Object::toString),
                viewed("entrySet", LinkedHashMap<Long, Long>::new, JdkStateTest::count, Map::entrySet),
                viewed("headMap", TreeMap<Long, Long>::new, JdkStateTest::count, map -> map.headMap(20L)),
                viewed("descendingMap", TreeMap<Long, Long>::new, JdkStateTest::count, TreeMap::descendingMap),
                viewed("unmodifiableMap", HashMap<Long, Long>::new, JdkStateTest::count, Collections::unmodifiableMap),
                viewed(
                        "asList",
                        () -> new Long[] {0L, 0L},
                        (all, value) -> all[(int) value % 2] += value,
                        Arrays::asList),
                viewed(
                        "subList",
                        () -> new ArrayList<>(List.of(1L, 2L, 3L)),
                        (all, value) -> all.set((int) value % 3, value),
                        all -> all.subList(1, 3)),
                viewed(
                        "wrapped array",
                        () -> new double[3],
                        (all, value) -> all[(int) value % 3] += value,
                        all -> DoubleBuffer.wrap(all, 1, 2).slice()));
    }

    private static Stream<Arguments> structures() {
        return Stream.of(
                state(
                        "a map that merges fill past its threshold",
                        HashMap<Long, Long>::new,
                        (map, value) -> map.merge(value % 13 * 7, value, Long::sum),
                        Object::toString),
                state(
                        "a wrapper of List.of",
                        () -> new AtomicReference<Object>(""),
                        (box, value) -> box.set(Collections.unmodifiableList(
                                List.of(value, box.get().toString().length()))),
                        Object::toString),
                state(
                        "AbstractList",
                        Ring::new,
                        (ring, value) -> ring.values[(int) value % 4] += value,
                        Object::toString),
                state(
                        "keys that hash by identity",
                        HashSet<Cell>::new,
                        (cells, value) -> {
                            cells.removeIf(cell -> (cell.value += 7) % 3 == 0);
                            cells.add(new Cell(value * 3 + 1));
                        },
                        cells -> cells.stream().mapToLong(cell -> cell.value).sum()),
                state(
                        "a chain 3,000 deep",
                        () -> chain(3_000),
                        (first, value) -> {
                            Cell cell = first;
                            for (int i = 0; i < value % 2_990; i++) {
                                cell = cell.next;
                            }
                            Cell fresh = new Cell(cell.next.value + value);
                            fresh.next = cell.next.next;
                            cell.next = fresh;
                        },
                        first -> Stream.iterate(first, Objects::nonNull, cell -> cell.next)
                                .mapToLong(cell -> cell.value)
                                .reduce(0, (a, b) -> 3 * a + b)));
    }

    private static Cell chain(int length) {
        Cell first = new Cell(0);
        for (Cell cell = first; cell.value < length; cell = cell.next) {
            cell.next = new Cell(cell.value + 1);
        }
        return first;
    }

    private static <T> Arguments state(
            String name, Supplier<T> make, ObjLongConsumer<T> feed, Function<T, Object> report) {
        Supplier<Holding<T>> law = () -> new Holding<>(make.get(), feed, report);
        return Arguments.of(name, law);
    }

    private static <T> Arguments viewed(
            String name, Supplier<T> make, ObjLongConsumer<T> feed, Function<T, Object> view) {
        return state(
                name,
                () -> new Viewed<>(make.get()),
                (viewed, value) -> {
                    feed.accept(viewed.owner, value);
                    viewed.view = viewed.view == null || value % 5 == 0 ? view.apply(viewed.owner) : viewed.view;
                },
                viewed -> viewed.view instanceof Buffer ? viewed.view.hashCode() : viewed.view);
    }

    private static void slide(Collection<Long> all, long value) {
        all.add(value % 1_000);
        if (all.size() > 12 && value % 3 > 0) {
            all.remove(all.iterator().next());
            all.remove(all.iterator().next());
        }
    }

    private static void count(Map<Long, Long> map, long value) {
        map.merge(value % 211, 1L, Long::sum);
        map.keySet().removeIf(key -> (key + value) % 9 == 0);
    }

    private static <T> void toggle(Set<T> set, T member) {
        if (!set.add(member)) {
            set.remove(member);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("states")
    void givesTheTwinsBitsThroughUpsets(String name, Supplier<Holding<?>> law) {
        Twin<Holding<?>> twin = new Twin<>(law, name.length()).throughUpsets(200);

        assertThat(twin.verdicts.get(Verdict.RECOVERED)).isGreaterThan(15);
    }
}
