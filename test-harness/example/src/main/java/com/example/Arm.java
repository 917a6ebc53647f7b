package com.example;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;

/** A robot's arm: a motion profile that replaces its setpoint object, a filter, and a PID with private state. */
public final class Arm implements ControlLaw {
    private static final double MOST_SPEED = 2;

    enum Mode {
        OFF,
        HOLD,
        MOVE
    }

    private record Setpoint(double angle, double speed) {}

    @Input
    Mode mode = Mode.OFF;

    @Input(min = -4, max = 4, unit = "rad")
    double angle;

    @Input(min = -3, max = 3, unit = "rad")
    double goal;

    @Input(min = 0, max = 100)
    double gain = 20;

    @Output(unit = "V")
    double volts;

    private final MovingAverage encoder = new MovingAverage();
    private final Pid pid = new Pid();
    private Setpoint setpoint = new Setpoint(0, 0);

    @Override
    public void step(Tick tick) {
        if (mode == Mode.MOVE) {
            double speed = Math.max(-MOST_SPEED, Math.min(MOST_SPEED, 5 * (goal - setpoint.angle)));
            setpoint = new Setpoint(setpoint.angle + speed * tick.elapsedSeconds(), speed);
        }
        double smoothed = encoder.add(angle);
        volts = mode == Mode.OFF
                ? 0
                : pid.calculate(gain, setpoint.angle - smoothed, tick.elapsedSeconds()) + setpoint.speed;
    }

    private static final class Pid {
        private double integral;

        double calculate(double gain, double error, double seconds) {
            integral += error * seconds;
            return gain * error + 2 * integral;
        }
    }
}
