package com.example.copter;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A complementary filter: it integrates the gyro, and leans slowly towards the accelerometer's angle. */
public final class Estimator implements ControlLaw {
    private static final double TIME_CONSTANT = 0.5;

    @Input(unit = "rad/s", min = -35, max = 35)
    double gyro;

    @Input(unit = "rad", min = -4, max = 4)
    double tilt;

    @Output(unit = "rad")
    double roll;

    @Output(unit = "rad/s")
    double rate;

    @Override
    public void step(Tick tick) {
        double dt = tick.elapsedNanos() * 1e-9;
        double trust = TIME_CONSTANT / (TIME_CONSTANT + dt);
        rate = gyro;
        roll = trust * (roll + gyro * dt) + (1 - trust) * tilt;
    }
}
