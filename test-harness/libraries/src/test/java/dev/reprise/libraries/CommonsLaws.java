package dev.reprise.libraries;

import dev.reprise.Tick;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.collections4.list.TreeList;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;
import org.apache.commons.math3.stat.Frequency;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Classes from Commons Math and Commons Collections. */
final class CommonsLaws {
    static final List<Supplier<? extends LibraryLaw>> ALL =
            List.of(Kalman::new, Summary::new, Counts::new, Ring::new, Cache::new, Tree::new);

    private CommonsLaws() {}

    /** It replaces its vectors and matrices in each step. */
    static final class Kalman extends LibraryLaw {
        private final KalmanFilter filter = new KalmanFilter(
                new DefaultProcessModel(new double[][] {{1, 0.02}, {0, 1}}, new double[][] {{0}, {0}}, new double[][] {
                    {1e-3, 0}, {0, 1e-2}
                }),
                new DefaultMeasurementModel(new double[][] {{1, 0}}, new double[][] {{1}}));

        @Override
        void feed(double value, Tick tick) {
            filter.predict();
            filter.correct(new double[] {value});
        }

        @Override
        double report() {
            return filter.getStateEstimation()[0];
        }
    }

    /** Its statistics share their moments, and start as NaN. */
    static final class Summary extends LibraryLaw {
        private final SummaryStatistics summary = new SummaryStatistics();

        @Override
        void feed(double value, Tick tick) {
            summary.addValue(value);
        }

        @Override
        double report() {
            return summary.getMean() + summary.getVariance() + summary.getMax();
        }
    }

    /** A tree map with boxes for keys and values. */
    static final class Counts extends LibraryLaw {
        private final Frequency frequency = new Frequency();

        @Override
        void feed(double value, Tick tick) {
            frequency.addValue(bucket(value, 16));
        }

        @Override
        double report() {
            return frequency.getCumPct(4) + frequency.getCumPct(10);
        }
    }

    /** Its array and both its ends are transient. */
    static final class Ring extends LibraryLaw {
        private final CircularFifoQueue<Double> ring = new CircularFifoQueue<>(12);

        @Override
        void feed(double value, Tick tick) {
            ring.add(value);
        }

        @Override
        double report() {
            return inOrder(ring);
        }
    }

    /** A hash table with a doubly linked ring through its entries, all transient. */
    static final class Cache extends LibraryLaw {
        private final LRUMap<Integer, Double> cache = new LRUMap<>(10);

        @Override
        void feed(double value, Tick tick) {
            int key = bucket(value, 24);
            cache.put(key, value + 0.5 * cache.getOrDefault(key, 0.0));
        }

        @Override
        double report() {
            return inOrder(cache.values());
        }
    }

    /** A threaded AVL tree, whose nodes point back at their ancestors. */
    static final class Tree extends LibraryLaw {
        private final TreeList<Double> list = new TreeList<>();

        @Override
        void feed(double value, Tick tick) {
            list.add(bucket(value, list.size() + 1), value);
            if (list.size() > 20) {
                list.remove(bucket(-value, list.size()));
            }
        }

        @Override
        double report() {
            return inOrder(list);
        }
    }
}
