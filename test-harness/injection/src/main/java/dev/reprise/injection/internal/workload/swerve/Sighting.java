package dev.reprise.injection.internal.workload.swerve;

/**
 * Where a camera saw the robot.
 *
 * @param ageSeconds how long before this job the picture was taken
 * @param deviation the standard deviation of the position
 */
public record Sighting(Pose pose, double ageSeconds, double deviation) {}
