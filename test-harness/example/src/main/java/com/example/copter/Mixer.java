package com.example.copter;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** Shares a throttle and a torque between two rotors, whose thrust goes with the square of their speed. The torque comes first. */
public final class Mixer implements ControlLaw {
    @Input(min = 0, max = 1)
    double throttle;

    @Input(min = -1, max = 1)
    double torque;

    @Output
    double left;

    @Output
    double right;

    @Override
    public void step(Tick tick) {
        double half = Math.abs(torque) / 2;
        double mean = Math.max(half, Math.min(1 - half, throttle));
        left = Math.sqrt(mean + torque / 2);
        right = Math.sqrt(mean - torque / 2);
    }
}
