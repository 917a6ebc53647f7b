package dev.reprise.injection;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.SavedState;
import dev.reprise.Tick;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Laws for a {@link Drill}, which between them use each kind of data that the agent keeps. */
final class DrillLaws {
    private DrillLaws() {}

    /** Plain signals, and two steps. */
    static final class Plain extends Drill.Law {
        @Input(min = 0, max = 100)
        double speed;

        @Input(min = 0, max = 100)
        final int[] counts = new int[2];

        @Output
        double force;

        private long sum;

        @Override
        public int steps() {
            return 2;
        }

        @Override
        public void step(Tick tick) {
            sum += counts[0] + 2L * counts[1];
            force = force / 2 + speed + (double) sum + error();
        }

        @Override
        void sense(int job, boolean valid) {
            speed = valid ? job % 97 / 3.0 : -1;
            counts[0] = job % 5;
            counts[1] = job % 11;
        }

        @Override
        Object outputs() {
            return force;
        }
    }

    record Point(double x, double y) {}

    static final class Dial {
        double value;
    }

    /** Objects as inputs, state and outputs. It keeps an input that {@code sense} changes in place, so identities count too. */
    static final class WithObjects extends Drill.Law {
        @Input(min = 0, max = 100)
        Point target = new Point(0, 0);

        @Input(min = 0, max = 100)
        Dial gain = new Dial();

        @Output
        final List<Point> path = new ArrayList<>();

        private final ArrayDeque<Point> history = new ArrayDeque<>();
        private Dial firstGain;

        @Override
        public void step(Tick tick) {
            firstGain = firstGain == null ? gain : firstGain;
            history.addLast(target);
            Point oldest = history.size() > 2 ? history.removeFirst() : target;
            path.clear();
            path.add(new Point(oldest.x() * firstGain.value + error(), target.y()));
            path.add(oldest);
        }

        @Override
        void sense(int job, boolean valid) {
            target = new Point(job % 89, valid ? job % 7 : -1);
            gain.value = 1 + job % 3;
        }

        @Override
        Object outputs() {
            return List.copyOf(path);
        }
    }

    /** A table of its own, and a large input that changes now and then. Both are constants in its images. */
    static final class WithTables extends Drill.Law {
        private static final int SIZE = 600;

        @Input(min = 0, max = SIZE - 1)
        int place;

        @Input
        Route route = new Route(new double[1]);

        @Output
        double force;

        private final double[] gains = Arrays.copyOf(ramp(3), 4_200);

        record Route(double[] heights) {}

        private static double[] ramp(int slope) {
            return IntStream.range(0, SIZE).mapToDouble(i -> i * slope).toArray();
        }

        @Override
        public void step(Tick tick) {
            force = force / 2 + gains[place] + route.heights()[place] + error();
        }

        @Override
        void sense(int job, boolean valid) {
            place = valid ? job % 8 : -1;
            int slope = 1 + job / 5 % 3;
            route = route.heights().length > 1 && route.heights()[1] == slope ? route : new Route(ramp(slope));
        }

        @Override
        Object outputs() {
            return force;
        }
    }

    /** Its own load and save run in every undo and commit, and are points too. */
    static final class Saving extends Drill.Law {
        @Input(min = 0, max = 100)
        double speed;

        @Output
        double force;

        private final Total total = new Total();

        final class Total implements SavedState {
            private double sum;

            @Override
            public int savedWords() {
                return 1;
            }

            @Override
            public void save(long[] words) {
                point("save");
                words[0] = Double.doubleToLongBits(sum);
            }

            @Override
            public void load(long[] words) {
                point("load");
                sum = Double.longBitsToDouble(words[0]);
            }
        }

        private void point(String kind) {
            if (drill != null) {
                drill.atPoint.accept(kind);
            }
        }

        @Override
        public void step(Tick tick) {
            total.sum += speed + error();
            force = total.sum;
        }

        @Override
        void sense(int job, boolean valid) {
            speed = valid ? job % 97 : -1;
        }

        @Override
        Object outputs() {
            return force;
        }
    }

    static Supplier<? extends Drill.Law> named(String name) {
        return switch (name) {
            case "plain" -> Plain::new;
            case "objects" -> WithObjects::new;
            case "tables" -> WithTables::new;
            default -> Saving::new;
        };
    }
}
