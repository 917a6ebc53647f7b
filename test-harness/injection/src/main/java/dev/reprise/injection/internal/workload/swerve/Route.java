package dev.reprise.injection.internal.workload.swerve;

import java.util.ArrayList;
import java.util.List;

/** The planner: a cubic in each coordinate, from a moving start to rest at a goal. */
final class Route {
    static final double SECONDS = 3;

    private static final int SAMPLES = 200;

    private Route() {}

    static Trajectory plan(Pose start, Velocity velocity, Pose goal) {
        Cubic x = new Cubic(start.x(), velocity.x(), goal.x() - start.x());
        Cubic y = new Cubic(start.y(), velocity.y(), goal.y() - start.y());
        Cubic heading = new Cubic(start.heading(), velocity.turn(), Pose.wrap(goal.heading() - start.heading()));
        List<Trajectory.Sample> samples = new ArrayList<>(SAMPLES);
        for (int i = 0; i < SAMPLES; i++) {
            double share = i / (SAMPLES - 1.0);
            samples.add(new Trajectory.Sample(
                    share * SECONDS,
                    new Pose(x.at(share), y.at(share), Pose.wrap(heading.at(share))),
                    new Velocity(x.rateAt(share), y.rateAt(share), heading.rateAt(share))));
        }
        return new Trajectory(samples);
    }

    /** In Hermite's form, over the share of the route's time that has passed. */
    private record Cubic(double start, double startRate, double change) {
        double at(double share) {
            return start
                    + change * share * share * (3 - 2 * share)
                    + startRate * SECONDS * share * (1 - share) * (1 - share);
        }

        double rateAt(double share) {
            return change * 6 * share * (1 - share) / SECONDS + startRate * (1 - share) * (1 - 3 * share);
        }
    }
}
