package com.example.cruise;

import java.util.ArrayDeque;
import java.util.Deque;

/** A cruise control that knows nothing of Reprise: a moving average of the wheel speeds, and a PI loop. */
public final class CruiseController {
    /** Wheel speeds, in m/s. */
    public record Wheels(double left, double right) {}

    /** Pedal positions, from 0 to 1. */
    public record Pedals(double throttle, double brake) {}

    private final Deque<Wheels> recent = new ArrayDeque<>();
    private double integral;

    /** Takes the wanted speed, a new measurement, and the time since the last one. */
    public Pedals update(double wanted, Wheels wheels, double seconds) {
        recent.addLast(wheels);
        if (recent.size() > 5) {
            recent.removeFirst();
        }
        double sum = 0;
        for (Wheels past : recent) {
            sum += (past.left() + past.right()) / 2;
        }
        double error = wanted - sum / recent.size();
        integral = Math.max(-5, Math.min(5, integral + error * seconds));
        double effort = Math.tanh(0.4 * error + 0.2 * integral);
        return new Pedals(Math.max(0, effort), Math.max(0, -effort));
    }
}
