package dev.reprise.internal.agent;

import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.internal.handoff.Bell;
import dev.reprise.internal.handoff.Thrown;
import dev.reprise.internal.lane.Carrier;
import dev.reprise.internal.lane.Carriers;
import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.lane.Worker;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Carries an agent's workers on real threads, and lets the task's thread wait for them. */
final class WorkerThreads implements Carriers {
    private static final int LOOKS_EACH_READING = 32;

    final Platform platform;
    final Clock clock;
    final Thrown thrown;

    /** For the task's thread, while it is parked. */
    final Bell replies = new Bell();

    volatile @Nullable Runnable setUp;
    volatile boolean closed;

    private final List<WorkerThread> threads = new CopyOnWriteArrayList<>();
    private final SpinLicence licence;

    /** @param thrown takes what the platform throws on a worker */
    WorkerThreads(Platform platform, Clock clock, Thrown thrown) {
        this.platform = platform;
        this.clock = clock;
        this.thrown = thrown;
        licence = new SpinLicence(platform);
    }

    @Override
    public Carrier carry(Worker worker) {
        WorkerThread thread = new WorkerThread(worker, this);
        threads.removeIf(WorkerThread::isLost);
        threads.add(thread);
        return thread;
    }

    @Override
    public void await(BooleanSupplier condition, long spinUntil, long until) {
        boolean spins = spinUntil > 0 && licence.holds();
        for (int look = 1; spins; look++) {
            if (condition.getAsBoolean()) {
                return;
            }
            Thread.onSpinWait();
            spins = look % LOOKS_EACH_READING != 0 || clock.now() < Math.min(spinUntil, until);
        }
        boolean interrupted = false;
        replies.listen();
        try {
            for (long now = clock.now(); !condition.getAsBoolean() && now < until; now = clock.now()) {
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

    /** Has each worker's thread set itself up, as by raising its priority; and any that replaces one. */
    void setUp(Runnable work) {
        setUp = work;
        threads.forEach(WorkerThread::rouse);
    }

    List<Health.ThreadHealth> health() {
        return threads.stream()
                .filter(thread -> !thread.isLost())
                .map(WorkerThread::health)
                .toList();
    }

    @Override
    public void close() {
        closed = true;
        threads.forEach(WorkerThread::rouse);
        threads.forEach(WorkerThread::awaitEnd);
    }
}
