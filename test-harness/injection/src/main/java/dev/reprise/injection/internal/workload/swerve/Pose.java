package dev.reprise.injection.internal.workload.swerve;

/** A place and a heading in the plane. It is also the motion that leads there from the origin. */
public record Pose(double x, double y, double heading) {
    static final Pose ORIGIN = new Pose(0, 0, 0);

    /** The same angle, within half a turn of zero. */
    static double wrap(double angle) {
        return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
    }

    /** The pose after a motion that is given in this pose's own frame. */
    Pose then(Pose motion) {
        double cos = Math.cos(heading);
        double sin = Math.sin(heading);
        return new Pose(
                x + cos * motion.x - sin * motion.y,
                y + sin * motion.x + cos * motion.y,
                wrap(heading + motion.heading));
    }

    /** The motion that leads back to the origin. */
    Pose inverse() {
        double cos = Math.cos(heading);
        double sin = Math.sin(heading);
        return new Pose(-cos * x - sin * y, sin * x - cos * y, -heading);
    }

    /** The pose that lies this share of the way to another, turning the shorter way. */
    Pose towards(Pose other, double share) {
        return new Pose(
                x + share * (other.x - x),
                y + share * (other.y - y),
                wrap(heading + share * wrap(other.heading - heading)));
    }

    double distanceTo(Pose other) {
        return Math.hypot(other.x - x, other.y - y);
    }
}
