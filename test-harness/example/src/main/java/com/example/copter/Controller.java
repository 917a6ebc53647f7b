package com.example.copter;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A PID controller of the roll angle. */
public final class Controller implements ControlLaw {
    @Input(unit = "rad", min = -1, max = 1)
    double goal;

    @Input(unit = "rad", min = -20, max = 20)
    double roll;

    @Input(unit = "rad/s", min = -35, max = 35)
    double rate;

    /** As a share of the most that the rotors can give. */
    @Output
    double torque;

    private double integral;

    @Override
    public void step(Tick tick) {
        double error = goal - roll;
        integral = Math.max(-0.2, Math.min(0.2, integral + 0.5 * error * tick.elapsedNanos() * 1e-9));
        torque = Math.max(-1, Math.min(1, 1.2 * error + integral - 0.25 * rate));
    }
}
