package com.example.copter;

import java.util.SplittableRandom;

/** Stands in for the hardware. One thread may read the sensors while another drives the rotors. */
final class Airframe {
    private static final double STEP_SECONDS = 0.005;

    /** In rad/s², with one rotor at full speed and the other still. */
    private static final double GREATEST_ACCELERATION = 50;

    private final SplittableRandom noise;
    private volatile double torque;
    private double roll;
    private double rate;

    Airframe(long seed) {
        noise = new SplittableRandom(seed);
    }

    /** Advances by the estimator's period. The craft is on a test stand, whose stops are at a right angle. */
    void read(Estimator law) {
        rate = Math.max(-30, Math.min(30, rate + GREATEST_ACCELERATION * torque * STEP_SECONDS));
        double next = roll + rate * STEP_SECONDS;
        roll = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, next));
        rate = roll == next ? rate : 0;
        law.gyro = rate + noise.nextDouble(-0.02, 0.02);
        law.tilt = roll + noise.nextDouble(-0.05, 0.05);
    }

    /** Sets the rotors' speeds, from 0 to 1. */
    void drive(double left, double right) {
        torque = Math.max(-1, Math.min(1, left * left - right * right));
    }
}
