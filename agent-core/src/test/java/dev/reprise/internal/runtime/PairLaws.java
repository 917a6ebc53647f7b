package dev.reprise.internal.runtime;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Two linked laws whose outputs rest on all that they have seen, and on which objects were the same as before. */
final class PairLaws {
    /** An input that commissioning never draws, on which the planner writes its table. */
    static final long LEARN = 0x1ea2_4ed1_ea24_edL;

    private PairLaws() {}

    /** Another version, whose state and inputs are laid out otherwise. */
    static final class NextPlanner extends Planner {
        @Input
        final Goal aim = new Goal();

        @Input
        long[] trims = new long[3];

        @Input(event = true)
        boolean released;

        private final List<Long> latest = new ArrayList<>();

        NextPlanner(Bench bench) {
            super(bench, 1);
            version = 2;
        }

        @Override
        public void step(Tick tick) {
            latest.clear();
            latest.add(aim.metres + trims[0] + (released ? 1 : 0));
            super.step(tick);
        }
    }

    static final class NextFollower extends Follower {
        @Input
        final Pose home = new Pose();

        long jobs;

        NextFollower(Bench bench) {
            super(bench);
        }

        @Override
        public void step(Tick tick) {
            jobs += 1 + home.id;
            super.step(tick);
        }
    }

    /** What a replica does beside its work: it lets the simulation act, and may be made to err. */
    interface Bench {
        long disturb();
    }

    static final class Goal {
        long metres;
    }

    static final class Pose {
        long id;
        long metres;
    }

    /** Large enough to become a constant among the inputs. */
    static final class Route {
        final long[] points;

        Route(int length) {
            points = new long[length];
        }
    }

    static class Planner implements ControlLaw {
        @Input(min = 0, max = 1)
        double sensor;

        @Input
        long serial;

        @Input
        long dice;

        @Input
        Goal goal = new Goal();

        @Input
        Route route = new Route(1);

        @Input
        long[] gains = new long[2];

        @Input(event = true)
        boolean pressed;

        @Input(event = true)
        Optional<Long> command = Optional.empty();

        @Input(event = true)
        List<Long> batch = new ArrayList<>();

        @Output
        long job;

        @Output
        long digest;

        @Output
        long elapsed;

        /** No job changes it, so it is that of whichever version runs. */
        @Output
        long version = 1;

        @Output
        Pose pose = new Pose();

        @Output
        final long[] limits = new long[2];

        Goal following = goal;
        Route driving = route;
        long[] tuned = gains;
        private final long[] table;
        private final transient Bench bench;

        Planner(Bench bench, int tableWords) {
            this.bench = bench;
            table = new long[tableWords];
        }

        @Override
        public void step(Tick tick) {
            if (dice == LEARN) {
                table[0] += serial;
            }
            mix(
                    goal == following ? 1 : 2,
                    route == driving ? 1 : 2,
                    gains == tuned ? 1 : 2,
                    goal.metres,
                    route.points.length,
                    gains.length,
                    table[0]);
            mix(
                    serial,
                    pressed ? 1 : 2,
                    command.orElse(-1L),
                    batch.hashCode(),
                    Arrays.hashCode(gains),
                    bench.disturb());
            following = goal;
            driving = route;
            tuned = gains;
            if ((dice & 3) == 0) {
                pose = new Pose();
                pose.id = serial;
            }
            pose.metres = digest;
            limits[0] = digest >> 8;
            job = tick.job();
            elapsed = tick.elapsedNanos();
        }

        private void mix(long... words) {
            digest = 31 * digest + Arrays.hashCode(words);
        }

        /** What {@code sense} does, by the bits of a number. Each input that is an object is mostly left alone. A new one differs, or a successor could not tell it from the old. */
        void sense(long number, long bits) {
            serial = number;
            dice = bits;
            sensor = bits != LEARN && (bits >> 2 & 7) < 2 ? Double.NaN : 0.5;
            if ((bits >> 5 & 3) == 0) {
                goal = new Goal();
                goal.metres = ~number << 32;
            }
            goal.metres += (bits >> 7 & 1) * number;
            if ((bits >> 8 & 63) == 0) {
                route = new Route(520);
                route.points[0] = ~number;
            }
            gains = (bits >> 14 & 3) == 0 ? new long[] {0, ~number} : gains;
            gains[0] += bits >> 16 & 1;
            pressed = (bits >> 17 & 3) == 0;
            command = (bits >> 19 & 1) == 0 ? Optional.of(number) : Optional.empty();
            if ((bits >> 20 & 3) == 0) {
                batch.add(number);
            }
        }
    }

    static class Follower implements ControlLaw {
        @Input(min = 0, max = 1)
        double sensor;

        @Input
        long serial;

        @Input
        long newestPose;

        @Input
        Pose pose = new Pose();

        @Input
        long[] limits = new long[2];

        @Output
        long job;

        @Output
        long digest;

        private Pose previous;
        private long[] previousLimits;
        private final transient Bench bench;

        Follower(Bench bench) {
            this.bench = bench;
        }

        @Override
        public void step(Tick tick) {
            bench.disturb();
            digest = 31 * digest
                    + Arrays.hashCode(new long[] {
                        serial,
                        pose == previous ? 1 : 2,
                        limits == previousLimits ? 1 : 2,
                        pose.id == newestPose ? pose.metres : 0,
                        Arrays.hashCode(limits)
                    });
            previous = pose;
            previousLimits = limits;
            job = tick.job();
        }

        /** A pose that it does not take anew is still the link's, and changes with the planner's. */
        void copy(Pose planned, long[] plannedLimits, long bits) {
            pose = (bits >> 5 & 1) == 0 || pose.id == 0 ? planned : pose;
            newestPose = planned.id;
            limits = plannedLimits;
        }

        void sense(long number, long bits) {
            serial = number;
            sensor = (bits >> 2 & 7) == 0 ? Double.NaN : 0.5;
        }
    }
}
