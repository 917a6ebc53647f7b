package dev.reprise;

import java.nio.ByteBuffer;
import java.util.AbstractCollection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A law that grows a random graph of every kind of object, and changes it at random. Its result tells of every value, order and alias. */
@SuppressWarnings("unchecked")
final class Jungle extends Twin.Law {
    private static final List<double[]> SHARED =
            Stream.generate(() -> new double[] {1, 2}).limit(3).toList();
    private static final int MOST_OBJECTS = 120;

    static final class Node {
        final long birth;
        Object left;
        Object right;
        float weight;

        Node(long birth) {
            this.birth = birth;
        }
    }

    /** Made again from its own components, it would be another. */
    record Bent(Object inner, long angle) {
        Bent {
            angle = angle * 3 + 1;
        }
    }

    record Tag(int number) {}

    /** Filled through its own add, it would be another. */
    static final class Counting extends ArrayList<Object> {
        int added;

        @Override
        public boolean add(Object element) {
            return super.add(element) && super.add(++added);
        }
    }

    private final Object[] roots = new Object[6];
    private final long seed;

    Jungle() {
        this(0);
    }

    Jungle(long seed) {
        this.seed = seed;
        IntStream.range(0, 8).forEach(this::feed);
    }

    @Override
    void feed(long value) {
        SplittableRandom random = new SplittableRandom(seed * 31 + value);
        List<Object> all = everything();
        for (int i = 0; i < 3; i++) {
            Object member = random.nextInt(3) == 0 ? all.get(random.nextInt(all.size())) : make(random, all);
            change(all.get(random.nextInt(all.size())), member, random);
        }
        if (all.size() > MOST_OBJECTS || all.size() < 4) {
            roots[random.nextInt(roots.length)] = new Node(value);
        }
    }

    @Override
    long report() {
        List<Object> all = everything();
        Map<Object, Integer> places = new IdentityHashMap<>();
        all.forEach(object -> places.put(object, places.size()));
        long hash = 0;
        for (Object object : all) {
            hash = hash * 31 + describe(object).hashCode();
            for (Object child : children(object)) {
                hash = hash * 31 + (isValue(child) ? String.valueOf(child).hashCode() : places.get(child));
            }
        }
        return hash;
    }

    private static Object make(SplittableRandom random, List<Object> all) {
        Object old = all.get(random.nextInt(all.size()));
        long number = random.nextInt(200);
        return switch (random.nextInt(30)) {
            case 0 -> new Bent(old, number);
            case 1 -> new Object[] {old, null, number};
            case 2 -> new double[random.nextInt(5)];
            case 3 -> new ArrayList<>();
            case 4 -> new LinkedList<>();
            case 5 -> new ArrayDeque<>();
            case 6 -> new PriorityQueue<Long>(Comparator.comparingLong(key -> key % 7));
            case 7 -> new HashMap<Long, Object>();
            case 8 -> new HashSet<Object>(2);
            case 9 -> new TreeMap<Long, Object>(Comparator.reverseOrder());
            case 10 -> new LinkedHashMap<Long, Object>(4, 0.5f, true);
            case 11 -> new AtomicReference<>(old);
            case 12 -> List.of(old, number);
            case 13 -> old instanceof List<?> list ? Collections.unmodifiableList(list) : Arrays.asList(old, "b");
            case 14 -> old instanceof HashMap<?, ?> map ? new Object[] {map.values(), map} : new BitSet();
            case 15 -> (Supplier<Object>) () -> old;
            case 16 -> new StringBuilder("s");
            case 17 -> ByteBuffer.allocate(16);
            case 18 -> new Counting();
            case 19 -> SHARED.get(random.nextInt(3));
            case 20 -> new EnumMap<Verdict, Object>(Verdict.class);
            case 21 -> new TreeSet<Long>();
            case 22 -> "text " + number;
            case 23 -> random.nextBoolean() ? (Object) (number / 7.0) : Guard.values()[(int) number % 3];
            case 24 -> new Bent(Optional.of(old), number);
            case 25 -> new HashMap<Long, Object>(3, 0.5f);
            default -> new Node(number);
        };
    }

    private static void change(Object target, Object member, SplittableRandom random) {
        long key = random.nextInt(300);
        boolean shrink = random.nextInt(3) == 0;
        if (target instanceof Node node) {
            node.weight += key;
            node.left = shrink ? node.right : node.left;
            node.right = member;
        } else if (target instanceof Object[] array
                && !(array[0] instanceof AbstractCollection<?> && array.length == 2)) {
            array[random.nextInt(array.length)] = member;
        } else if (target instanceof double[] values && values.length > 0 && !SHARED.contains(values)) {
            values[random.nextInt(values.length)] += key;
        } else if (target instanceof AtomicReference<?> box) {
            ((AtomicReference<Object>) box).set(member);
        } else if (target instanceof BitSet bits) {
            bits.flip((int) key);
        } else if (target instanceof StringBuilder text) {
            text.append(key).delete(0, shrink ? 3 : 0);
        } else if (target instanceof ByteBuffer bytes) {
            (bytes.hasRemaining() ? bytes : bytes.flip()).put((byte) key);
        } else if (target instanceof Map<?, ?> map) {
            changeMap(
                    (Map<Object, Object>) map,
                    map instanceof EnumMap ? Verdict.values()[(int) key % 4] : (Object) key,
                    member,
                    shrink);
        } else if (target instanceof Queue<?> || target instanceof Set<?> || target instanceof ArrayList<?>) {
            Collection<Object> all = (Collection<Object>) target;
            if (shrink && !all.isEmpty()) {
                Iterator<Object> first = all.iterator();
                first.next();
                first.remove();
            } else if (all instanceof HashSet) {
                all.add(key % 2 == 0 ? "k" + key : new Tag((int) key));
            } else {
                all.add(all instanceof PriorityQueue || all instanceof TreeSet ? key : member);
            }
        }
    }

    /** A table that has been large keeps its capacity, and so has another order than a new one. */
    private static void changeMap(Map<Object, Object> map, Object key, Object member, boolean shrink) {
        if (key instanceof Long number && number % 8 == 0) {
            LongStream.range(0, number).forEach(i -> map.put(1_000 + i, i));
            LongStream.range(0, number).forEach(i -> map.remove(1_000 + i));
        } else if (shrink && !map.isEmpty()) {
            map.get(map.keySet().iterator().next());
        } else {
            map.put(key, member);
        }
    }

    private List<Object> everything() {
        List<Object> all = new ArrayList<>(Collections.singleton(roots));
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        seen.add(roots);
        for (int i = 0; i < all.size(); i++) {
            children(all.get(i)).stream()
                    .filter(child -> !isValue(child) && seen.add(child))
                    .forEach(all::add);
        }
        return all;
    }

    private static boolean isValue(Object object) {
        return object == null
                || object instanceof Number
                || object instanceof String
                || object instanceof Enum
                || object instanceof Tag;
    }

    private static List<?> children(Object object) {
        if (object instanceof Node node) {
            return Arrays.asList(node.left, node.right);
        } else if (object instanceof Bent bent) {
            return List.of(bent.inner() instanceof Optional<?> optional ? optional.get() : bent.inner());
        } else if (object instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                    .toList();
        } else if (object instanceof Collection<?> all) {
            return new ArrayList<>(all);
        } else if (object instanceof AtomicReference<?> box) {
            return List.of(box.get());
        }
        return object instanceof Object[] array
                ? Arrays.asList(array)
                : (object instanceof Supplier<?> lambda ? List.of(lambda.get()) : List.of());
    }

    private static String describe(Object object) {
        if (object instanceof Node node) {
            return node.birth + " " + node.weight;
        } else if (object instanceof double[] values) {
            return Arrays.toString(values) + SHARED.indexOf(values);
        } else if (object instanceof ByteBuffer bytes) {
            return bytes + Arrays.toString(bytes.array());
        } else if (object instanceof BitSet || object instanceof StringBuilder) {
            return object.toString();
        }
        return object instanceof Bent bent
                ? "" + bent.angle()
                : (object instanceof Counting list ? "" + list.added : "");
    }
}
