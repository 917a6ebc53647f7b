package dev.reprise.internal.runtime;

import dev.reprise.Platform;
import dev.reprise.internal.base.concurrent.Wakeup;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.lane.Waiter;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Lets a task's thread wait for real workers: it spins for as long as it may, and then parks. */
final class ThreadWaiter implements Waiter {
    private static final int LOOKS_EACH_READING = 32;

    /** Each reply rings it. */
    final Wakeup replies = new Wakeup();

    private final Clock clock;
    private final SpinPolicy spinPolicy;

    ThreadWaiter(Platform platform, Clock clock) {
        this.clock = clock;
        spinPolicy = new SpinPolicy(platform);
    }

    @Override
    public <T> void await(Predicate<T> condition, T argument, long spinUntil, long until) {
        boolean spins = spinUntil > 0 && spinPolicy.holds();
        for (int look = 1; spins; look++) {
            if (condition.test(argument)) {
                return;
            }
            Thread.onSpinWait();
            spins = look % LOOKS_EACH_READING != 0 || clock.now() < Math.min(spinUntil, until);
        }
        boolean interrupted = false;
        replies.listen();
        try {
            for (long now = clock.now(); !condition.test(argument) && now < until; now = clock.now()) {
                // With the flag set, a park would not wait.
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(until - now);
            }
        } finally {
            replies.stopListening();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
