package dev.reprise.internal.job.lane;

import dev.reprise.internal.cores.Clock;
import java.util.function.Predicate;

/** Carries workers on a {@link Simulator}. */
public final class SimulatedCarriers implements WorkerCarriers {
    private final Simulator simulator;
    private final Clock clock;

    public SimulatedCarriers(Simulator simulator, Clock clock) {
        this.simulator = simulator;
        this.clock = clock;
    }

    @Override
    public WorkerCarrier carry(Worker worker) {
        return new WorkerCarrier() {
            private boolean busy;
            private boolean screening;
            private final Runnable work = this::work;
            private final Runnable screen = this::screen;
            private final Runnable ended = this::end;

            private void work() {
                worker.work();
                worker.planScreening();
            }

            private void end() {
                busy = false;
                worker.reply(true);
                simulator.runBesideAt(clock.platformTime(worker.screensAt()), worker.cpu, screen);
            }

            private void screen() {
                if (!busy && !screening) {
                    // If the core hangs, this does not return, and the worker takes no more orders.
                    screening = true;
                    worker.screen();
                    screening = false;
                }
            }

            @Override
            public void start() {}

            @Override
            public void wake() {
                if (worker.hasOrder() && !screening) {
                    busy = true;
                    simulator.runBeside(worker.cpu, work, ended);
                }
            }

            @Override
            public void demote() {}

            @Override
            public boolean hasEnded() {
                return worker.isLost() && !busy && !screening;
            }
        };
    }

    @Override
    public Waiter newWaiter() {
        return new Waiter() {
            @Override
            public <T> void await(Predicate<T> condition, T argument, long spinUntil, long until) {
                while (!condition.test(argument) && clock.now() < until) {
                    simulator.awaitWork(clock.platformTime(until));
                }
            }
        };
    }

    @Override
    public void close() {}
}
