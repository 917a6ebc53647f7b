package dev.reprise.injection.internal.workload.swerve;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Dead reckoning, corrected by sightings that come late. A sighting is held against the pose at the time of its picture,
 * and moves the frame of the odometry, so the motion since then is kept.
 */
final class PoseEstimator {
    /** The jobs that are remembered. A sighting from before them is dropped. */
    static final int HISTORY = 16;

    /** The variance that each metre of dead reckoning adds. */
    private static final double DRIFT = 1e-3;

    /** No camera is trusted beyond this, whatever it claims. */
    private static final double LEAST_DEVIATION = 0.005;

    private final NavigableMap<Long, Pose> history = new TreeMap<>();
    private ModulePosition @Nullable [] lastModules;
    private double lastGyro = Double.NaN;
    private Pose odometry = Pose.ORIGIN;

    /** Where the odometry's origin lies on the field. */
    private Pose frame = Pose.ORIGIN;

    private double variance = 1;

    /** @param gyro NaN if it gave no reading; the wheels then tell the turn */
    void advance(long timeNanos, ModulePosition[] modules, double gyro) {
        if (lastModules != null) {
            Pose rolled = Chassis.motionBetween(lastModules, modules);
            double turn = Double.isNaN(gyro) || Double.isNaN(lastGyro) ? rolled.heading() : Pose.wrap(gyro - lastGyro);
            // The chord of an arc points half-way between the headings at its ends.
            odometry = odometry.then(new Pose(0, 0, turn / 2)).then(new Pose(rolled.x(), rolled.y(), turn / 2));
            variance += DRIFT * Math.hypot(rolled.x(), rolled.y());
        }
        lastModules = modules.clone();
        lastGyro = gyro;
        history.put(timeNanos, odometry);
        if (history.size() > HISTORY) {
            history.pollFirstEntry();
        }
    }

    void correct(long timeNanos, Sighting sighting) {
        Pose then = odometryAt(timeNanos - Math.round(Math.max(0, sighting.ageSeconds()) * 1e9));
        if (then == null) {
            return;
        }
        double deviation = Math.max(LEAST_DEVIATION, sighting.deviation());
        double gain = variance / (variance + deviation * deviation);
        frame = frame.then(then).towards(sighting.pose(), gain).then(then.inverse());
        variance *= 1 - gain;
    }

    Pose pose() {
        return frame.then(odometry);
    }

    boolean sameAs(PoseEstimator other) {
        return history.equals(other.history)
                && Arrays.equals(lastModules, other.lastModules)
                && Double.compare(lastGyro, other.lastGyro) == 0
                && odometry.equals(other.odometry)
                && frame.equals(other.frame)
                && Double.compare(variance, other.variance) == 0;
    }

    private @Nullable Pose odometryAt(long timeNanos) {
        Map.Entry<Long, Pose> before = history.floorEntry(timeNanos);
        Map.Entry<Long, Pose> after = history.higherEntry(timeNanos);
        if (before == null) {
            return null;
        }
        if (after == null) {
            return before.getValue();
        }
        double share = (double) (timeNanos - before.getKey()) / (double) (after.getKey() - before.getKey());
        return before.getValue().towards(after.getValue(), share);
    }
}
