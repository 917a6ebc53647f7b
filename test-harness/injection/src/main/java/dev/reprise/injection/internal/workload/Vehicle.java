package dev.reprise.injection.internal.workload;

import dev.reprise.injection.internal.model.Wiring;
import java.util.SplittableRandom;

/** A quarter of a car, braking on dry asphalt. The tyre follows Burckhardt's friction curve. */
public final class Vehicle {
    private static final double MASS = 400;

    /** The wheel's inertia, as a mass at its rim. */
    private static final double WHEEL_MASS = 12;

    private static final double GRAVITY = 9.81;
    private static final double STOPPED = 0.5;
    private static final int STEPS_EACH_MILLISECOND = 10;

    private final SplittableRandom noise;
    private double speed;
    private double wheelSpeed;
    private double force;
    private double distance;

    public Vehicle(double speed, long seed) {
        this.speed = speed;
        wheelSpeed = speed;
        noise = new SplittableRandom(seed);
    }

    /** A trial's plant, which advances a millisecond in each job. */
    static Wiring<Brake> wiring(long seed) {
        Vehicle vehicle = new Vehicle(10 + new SplittableRandom(seed).nextDouble(30), seed);
        return new Wiring<>(
                law -> {
                    vehicle.advance(1);
                    vehicle.sense(law);
                },
                vehicle::actuate,
                vehicle::actuate);
    }

    public void sense(Brake law) {
        law.wheelSpeed = Math.max(0, wheelSpeed + noise.nextDouble(-0.02, 0.02));
        law.vehicleSpeed = speed;
    }

    /** The caliper can only squeeze, and only so hard. */
    public void actuate(Brake law) {
        force = Math.max(0, Math.min(12_000, law.force));
    }

    public void advance(long milliseconds) {
        double seconds = 0.001 / STEPS_EACH_MILLISECOND;
        for (long step = 0; step < milliseconds * STEPS_EACH_MILLISECOND && !stopped(); step++) {
            double slip = Math.max(0, (speed - wheelSpeed) / speed);
            double grip = (1.2801 * (1 - StrictMath.exp(-23.99 * slip)) - 0.52 * slip) * MASS * GRAVITY;
            distance += speed * seconds;
            speed -= grip / MASS * seconds;
            wheelSpeed = Math.max(0, Math.min(speed, wheelSpeed + (grip - force) / WHEEL_MASS * seconds));
        }
    }

    public boolean stopped() {
        return speed < STOPPED;
    }

    public double metres() {
        return distance;
    }
}
