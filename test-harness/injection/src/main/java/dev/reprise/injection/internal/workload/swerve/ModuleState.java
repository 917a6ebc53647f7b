package dev.reprise.injection.internal.workload.swerve;

/** What one module is to do: roll at this speed, steered to this angle. */
public record ModuleState(double speed, double angle) {
    /** The same motion with at most a quarter turn of steering, slowed while the wheel still points elsewhere. */
    ModuleState reachedFrom(double presentAngle) {
        double error = Pose.wrap(angle - presentAngle);
        boolean reversed = Math.abs(error) > Math.PI / 2;
        return new ModuleState(speed * Math.cos(error), reversed ? Pose.wrap(angle + Math.PI) : angle);
    }
}
