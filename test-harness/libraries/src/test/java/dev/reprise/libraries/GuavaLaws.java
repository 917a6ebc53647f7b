package dev.reprise.libraries;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.MinMaxPriorityQueue;
import com.google.common.collect.Range;
import com.google.common.collect.TreeMultiset;
import com.google.common.collect.TreeRangeSet;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Guava's collections. */
final class GuavaLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL =
            List.of(Batches::new, Heap::new, Multiset::new, Multimap::new, Ranges::new);

    private GuavaLaws() {}

    /** Immutable lists of varying length as input and output, around a queue that forwards to the JDK's. */
    static final class Batches extends LibraryLaw {
        @Input
        List<Double> batch = ImmutableList.of();

        @Output
        ImmutableList<Double> positives = ImmutableList.of();

        private final EvictingQueue<Double> recent = EvictingQueue.create(12);

        @Override
        void feed(double value, Tick tick) {
            recent.addAll(batch);
            recent.add(value);
        }

        @Override
        double report() {
            positives = recent.stream().filter(value -> value > 0).collect(ImmutableList.toImmutableList());
            return inOrder(recent);
        }

        @Override
        void sense(int job, SplittableRandom random) {
            batch = random.doubles(random.nextInt(4), -1, 1).boxed().collect(ImmutableList.toImmutableList());
        }

        @Override
        double[] otherOutputs() {
            return positives.stream().mapToDouble(Double::doubleValue).toArray();
        }
    }

    /** Two heaps in one array, which refer to each other and to their owner. */
    static final class Heap extends LibraryLaw {
        private final MinMaxPriorityQueue<Double> heap = MinMaxPriorityQueue.create();

        @Override
        void feed(double value, Tick tick) {
            heap.add(value);
            if (heap.size() > 15) {
                heap.pollFirst();
                heap.pollLast();
            }
        }

        @Override
        double report() {
            return inOrder(heap);
        }
    }

    /** A linked AVL tree behind transient fields, with views that it makes when first asked. */
    static final class Multiset extends LibraryLaw {
        private final TreeMultiset<Integer> counts = TreeMultiset.create();

        @Override
        void feed(double value, Tick tick) {
            int key = bucket(value, 20);
            if (counts.add(key, 1) >= 3) {
                counts.setCount(key, 0);
            }
        }

        @Override
        double report() {
            return inOrder(counts) + counts.elementSet().size();
        }
    }

    /** Nodes on two linked lists each, and a hash map, all transient. */
    static final class Multimap extends LibraryLaw {
        private final LinkedListMultimap<Integer, Double> log = LinkedListMultimap.create();

        @Override
        void feed(double value, Tick tick) {
            log.put(bucket(value, 6), value);
            if (log.size() > 14) {
                log.entries().remove(0);
            }
        }

        @Override
        double report() {
            return inOrder(log.values()) + inOrder(log.get(2));
        }
    }

    /** A tree map of ranges that merge and split, with a cached view of its values. */
    static final class Ranges extends LibraryLaw {
        private final TreeRangeSet<Double> covered = TreeRangeSet.create();

        @Override
        void feed(double value, Tick tick) {
            Range<Double> around = Range.closedOpen(value - 0.5, value + 0.5);
            if (covered.contains(value)) {
                covered.remove(around);
            } else {
                covered.add(around);
            }
        }

        @Override
        double report() {
            return inOrder(covered.asRanges().stream()
                    .map(range -> range.upperEndpoint() - range.lowerEndpoint())
                    .toList());
        }
    }
}
