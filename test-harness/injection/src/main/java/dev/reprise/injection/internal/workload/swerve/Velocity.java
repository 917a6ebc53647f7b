package dev.reprise.injection.internal.workload.swerve;

/** How fast a chassis moves along two axes, and turns. */
public record Velocity(double x, double y, double turn) {
    static final Velocity STILL = new Velocity(0, 0, 0);

    /** This velocity over the field, as a robot with that heading sees it. */
    Velocity seenFrom(double heading) {
        double cos = Math.cos(heading);
        double sin = Math.sin(heading);
        return new Velocity(cos * x + sin * y, cos * y - sin * x, turn);
    }

    Velocity towards(Velocity other, double share) {
        return new Velocity(x + share * (other.x - x), y + share * (other.y - y), turn + share * (other.turn - turn));
    }
}
