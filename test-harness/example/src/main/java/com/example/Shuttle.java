package com.example;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** A carriage on a rail, which follows each route that a planner's thread hands it. */
public final class Shuttle implements ControlLaw {
    static final Duration PERIOD = Duration.ofMillis(10);

    /** A position for each period. Immutable, so that it can be handed over by reference. */
    record Route(List<Double> metres) {
        static final Route NONE = new Route(List.of());

        static Route between(double from, double to) {
            return new Route(IntStream.rangeClosed(0, 100)
                    .mapToObj(i -> from + (to - from) * (1 - Math.cos(Math.PI * i / 100)) / 2)
                    .toList());
        }
    }

    /** The simulated carriage, and where the planner leaves its routes. */
    private static final class Rail {
        volatile Route latest = Route.NONE;
        final AtomicBoolean stopPressed = new AtomicBoolean();
        double position;
    }

    @Input(unit = "m")
    double position;

    @Input
    Route route = Route.NONE;

    /** A press is held until a verified job has seen it. */
    @Input(event = true)
    boolean stop;

    @Output(unit = "m/s")
    double speed;

    private Route active = Route.NONE;
    private long startNanos;
    private boolean stopped;

    @Override
    @SuppressWarnings("ReferenceEquality") // An equal route that is sent again starts again.
    public void step(Tick tick) {
        if (route != active) {
            active = route;
            startNanos = tick.timeNanos();
            stopped = false;
        }
        stopped |= stop;
        List<Double> goals = active.metres();
        int due = (int) Math.min(goals.size() - 1, (tick.timeNanos() - startNanos) / PERIOD.toNanos());
        speed = stopped || goals.isEmpty() ? 0 : 20 * (goals.get(due) - position);
    }

    /** Sends a simulated carriage out, and stops it half-way back. */
    public static void main(String[] args) throws InterruptedException {
        Rail rail = new Rail();
        Task<Shuttle> shuttle = Task.of("shuttle", Shuttle::new)
                .period(PERIOD)
                .sense(law -> {
                    law.position = rail.position;
                    law.route = rail.latest;
                    law.stop = rail.stopPressed.getAndSet(false);
                })
                .actuate(law -> rail.position += law.speed * 0.01)
                .failSafe((law, failure) -> System.out.println("brakes on: " + failure.cause()))
                .build();
        try (var agent = RecoveryAgent.builder().task(shuttle).start()) {
            for (double goal : new double[] {2, 0}) {
                double from = rail.position;
                new Thread(() -> rail.latest = Route.between(from, goal), "planner").start();
                for (int job = 0; job < 130; job++) {
                    rail.stopPressed.compareAndSet(false, goal == 0 && job == 50);
                    agent.run(shuttle);
                    Thread.sleep(PERIOD.toMillis());
                }
                System.out.printf("sent to %.2f m, and is at %.2f m%n", goal, rail.position);
            }
        }
    }
}
