package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Verdict;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ShuttleTest {
    private Shuttle.Route route = Shuttle.Route.NONE;
    private double position;

    /** A clock that the test can put forward, so that it need not sleep. */
    private static final class Clock implements Platform {
        private volatile long aheadNanos;

        @Override
        public int[] cores() {
            return new int[] {0};
        }

        @Override
        public boolean moveTo(int core) {
            return true;
        }

        @Override
        public long nanoTime() {
            return System.nanoTime() + aheadNanos;
        }
    }

    @Test
    void followsEachRouteFromAnotherThreadToItsEnd() {
        Clock clock = new Clock();
        Task<Shuttle> shuttle = Task.of("shuttle", Shuttle::new)
                .period(Shuttle.PERIOD)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> {
                    law.position = position;
                    law.route = route;
                })
                .actuate(law -> position += law.speed * 0.01)
                .build();
        try (var agent = RecoveryAgent.builder().task(shuttle).platform(clock).start()) {
            for (double goal : new double[] {2, -1}) {
                route = CompletableFuture.supplyAsync(() -> Shuttle.Route.between(position, goal))
                        .join();
                for (int job = 0; job < 150; job++) {
                    clock.aheadNanos += Shuttle.PERIOD.toNanos();
                    assertEquals(Verdict.DELIVERED, agent.run(shuttle));
                }
                assertEquals(goal, position, 0.001);
            }
        }
    }

    @Test
    void aStopThatIsPressedWhileTheSensorFailsStillStopsIt() {
        boolean[] pressed = {false};
        double[] speed = {0};
        route = Shuttle.Route.between(1, 2);
        Task<Shuttle> shuttle = Task.of("shuttle", Shuttle::new)
                .period(Shuttle.PERIOD)
                .hangTimeout(Duration.ofMinutes(1))
                .sense(law -> {
                    law.position = pressed[0] ? Double.NaN : 0;
                    law.route = route;
                    law.stop = pressed[0];
                })
                .actuate(law -> speed[0] = law.speed)
                .build();
        try (var agent = RecoveryAgent.builder().task(shuttle).start()) {
            agent.run(shuttle);
            assertEquals(20, speed[0]);
            pressed[0] = true;
            assertEquals(Verdict.FAIL_SAFE, agent.run(shuttle));
            pressed[0] = false;
            assertEquals(Verdict.DELIVERED, agent.run(shuttle));
            assertEquals(0, speed[0]);
        }
    }
}
