package dev.reprise.injection.internal.workload.swerve;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.util.Arrays;
import java.util.List;

/** A swerve drive that follows a trajectory, knowing where it is from its wheels, a gyro and cameras. */
public final class Swerve implements ControlLaw {
    /** The velocity that is added for each metre or radian of error. */
    private static final double GAIN = 6;

    @Input
    ModulePosition[] modules = new ModulePosition[Chassis.MODULES];

    /** NaN when the gyro gives no reading. */
    @Input(allowNaN = true, unit = "rad")
    double gyro;

    /** Those that have come since the last verified job: often none. */
    @Input(event = true)
    List<Sighting> sightings = List.of();

    /** Each new one is followed from its start. */
    @Input
    Trajectory trajectory = Trajectory.NONE;

    @Output
    ModuleState[] commands = new ModuleState[Chassis.MODULES];

    @Output
    Pose pose = Pose.ORIGIN;

    private final PoseEstimator estimator = new PoseEstimator();
    private Trajectory active = Trajectory.NONE;
    private long startNanos;

    public Swerve() {
        Arrays.fill(modules, new ModulePosition(0, 0));
        Arrays.fill(commands, new ModuleState(0, 0));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Comparing hundreds of samples in every job would cost more than the law.
    public void step(Tick tick) {
        estimator.advance(tick.timeNanos(), modules, gyro);
        for (Sighting sighting : sightings) {
            estimator.correct(tick.timeNanos(), sighting);
        }
        pose = estimator.pose();

        if (trajectory != active) {
            active = trajectory;
            startNanos = tick.timeNanos();
        }
        Velocity wanted = active.isEmpty() ? Velocity.STILL : chase(active.at((tick.timeNanos() - startNanos) / 1e9));
        commands = Chassis.statesFor(wanted.seenFrom(pose.heading()), modules);
    }

    /** What a program without the agent could do, for a benchmark: steps this and a twin on the same inputs, and compares them. */
    @SuppressWarnings("ReferenceEquality")
    public boolean stepsLike(Swerve twin, Tick tick) {
        twin.modules = modules;
        twin.gyro = gyro;
        twin.sightings = sightings;
        twin.trajectory = trajectory;
        step(tick);
        twin.step(tick);
        return Arrays.equals(commands, twin.commands)
                && pose.equals(twin.pose)
                && estimator.sameAs(twin.estimator)
                && active == twin.active
                && startNanos == twin.startNanos;
    }

    private Velocity chase(Trajectory.Sample goal) {
        return new Velocity(
                goal.velocity().x() + GAIN * (goal.pose().x() - pose.x()),
                goal.velocity().y() + GAIN * (goal.pose().y() - pose.y()),
                goal.velocity().turn() + GAIN * Pose.wrap(goal.pose().heading() - pose.heading()));
    }
}
