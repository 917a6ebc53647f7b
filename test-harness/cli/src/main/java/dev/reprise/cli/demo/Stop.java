package dev.reprise.cli.demo;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.injection.internal.workload.Vehicle;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** One stop of the vehicle, and what the actuator was given during it. The task's thread only, until it has ended. */
final class Stop {
    static final double SPEED = 12.5;

    /** A vehicle that has not stopped by then is given up on. */
    private static final int MOST_MILLIS = 2_200;

    final Vehicle vehicle = new Vehicle(SPEED, 1);
    final Deque<Scenario.Fault> faults;
    final CountDownLatch ended = new CountDownLatch(1);
    long jobs;
    long wrongOutputs;
    long failSafes;

    private long firstNanos;
    private long millis;

    Stop(List<Scenario.Fault> faults) {
        this.faults = new ArrayDeque<>(faults);
    }

    /** A stop with no agent and no fault. */
    static Stop faultFree() {
        Stop stop = new Stop(List.of());
        Brake law = new Brake();
        JobInputs tick = new JobInputs(0);
        tick.elapsedNanos = 1_000_000;
        while (!stop.over()) {
            stop.sense(law, stop.jobs * tick.elapsedNanos);
            law.step(tick);
            stop.vehicle.actuate(law);
        }
        return stop;
    }

    /** The vehicle moves on in real time, also through releases that a busy machine skips. */
    void sense(Brake law, long nanos) {
        firstNanos = jobs++ == 0 ? nanos : firstNanos;
        long now = Math.max(millis, (nanos - firstNanos + 500_000) / 1_000_000);
        vehicle.advance(now - millis);
        millis = now;
        vehicle.sense(law);
    }

    boolean over() {
        return vehicle.stopped() || millis >= MOST_MILLIS;
    }

    String distance() {
        return Numbers.format(vehicle.stopped() ? "%.2f m" : "%.2f m, still moving", vehicle.metres());
    }
}
