package dev.reprise.injection.internal.workload.swerve;

import java.util.List;

/** The kinematics of four modules at the corners of a square. */
final class Chassis {
    static final int MODULES = 4;
    static final double MOST_SPEED = 4.5;

    private static final double HALF_SIDE = 0.3;

    /** Below this speed a module's direction is noise, and it is left pointing where it is. */
    private static final double LEAST_SPEED = 1e-3;

    record Corner(double x, double y) {}

    /** Front left, front right, back left, back right. */
    static final List<Corner> CORNERS = List.of(
            new Corner(HALF_SIDE, HALF_SIDE),
            new Corner(HALF_SIDE, -HALF_SIDE),
            new Corner(-HALF_SIDE, HALF_SIDE),
            new Corner(-HALF_SIDE, -HALF_SIDE));

    private Chassis() {}

    /** What gives the robot this velocity in its own frame; if a wheel cannot keep up, all are slowed alike. */
    static ModuleState[] statesFor(Velocity velocity, ModulePosition[] present) {
        ModuleState[] states = new ModuleState[MODULES];
        double fastest = MOST_SPEED;
        for (int i = 0; i < MODULES; i++) {
            double x = velocity.x() - velocity.turn() * CORNERS.get(i).y();
            double y = velocity.y() + velocity.turn() * CORNERS.get(i).x();
            double speed = Math.hypot(x, y);
            states[i] = speed < LEAST_SPEED
                    ? new ModuleState(0, present[i].angle())
                    : new ModuleState(speed, Math.atan2(y, x));
            fastest = Math.max(fastest, speed);
        }
        for (int i = 0; i < MODULES; i++) {
            states[i] = new ModuleState(states[i].speed() * MOST_SPEED / fastest, states[i].angle())
                    .reachedFrom(present[i].angle());
        }
        return states;
    }

    /** The small motion that best explains two readings of the encoders, by least squares. */
    static Pose motionBetween(ModulePosition[] before, ModulePosition[] after) {
        double x = 0;
        double y = 0;
        double moment = 0;
        for (int i = 0; i < MODULES; i++) {
            double rolled = after[i].distance() - before[i].distance();
            double alongX = rolled * Math.cos(after[i].angle());
            double alongY = rolled * Math.sin(after[i].angle());
            x += alongX;
            y += alongY;
            moment += CORNERS.get(i).x() * alongY - CORNERS.get(i).y() * alongX;
        }
        return new Pose(x / MODULES, y / MODULES, moment / (MODULES * 2 * HALF_SIDE * HALF_SIDE));
    }
}
