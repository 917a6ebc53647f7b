package dev.reprise.injection.internal.workload.swerve;

import java.util.List;

/** Where the robot should be over time. Immutable, so a planner's thread can hand it over by reference. */
public record Trajectory(List<Sample> samples) {
    /** With nothing to follow, the robot stands still. */
    static final Trajectory NONE = new Trajectory(List.of());

    /** The pose and the velocity over the field, this long after the start. */
    public record Sample(double seconds, Pose pose, Velocity velocity) {}

    /** @param samples in order of time */
    public Trajectory {
        samples = List.copyOf(samples);
    }

    boolean isEmpty() {
        return samples.isEmpty();
    }

    /** Interpolates between samples, and rests at the last. There must be at least one. */
    Sample at(double seconds) {
        int low = 0;
        int high = samples.size() - 1;
        if (seconds >= samples.get(high).seconds()) {
            return new Sample(seconds, samples.get(high).pose(), Velocity.STILL);
        }
        if (seconds <= samples.get(low).seconds()) {
            return samples.get(low);
        }
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (samples.get(middle).seconds() <= seconds) {
                low = middle;
            } else {
                high = middle;
            }
        }
        Sample before = samples.get(low);
        Sample after = samples.get(high);
        double share = (seconds - before.seconds()) / (after.seconds() - before.seconds());
        return new Sample(
                seconds,
                before.pose().towards(after.pose(), share),
                before.velocity().towards(after.velocity(), share));
    }
}
