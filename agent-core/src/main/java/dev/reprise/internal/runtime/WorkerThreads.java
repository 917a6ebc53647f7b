package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.lane.Waiter;
import dev.reprise.internal.job.lane.Worker;
import dev.reprise.internal.job.lane.WorkerCarrier;
import dev.reprise.internal.job.lane.WorkerCarriers;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Carries an agent's workers on real threads, and lets the tasks' threads wait for them. */
final class WorkerThreads implements WorkerCarriers {

    final Platform platform;
    final Clock clock;
    final Thrown thrown;

    volatile @Nullable Runnable setUp;
    volatile boolean closed;

    private final List<WorkerThread> threads = new CopyOnWriteArrayList<>();
    private volatile ThreadWaiter[] waiters = {};

    /** @param thrown takes what the platform throws on a worker */
    WorkerThreads(Platform platform, Clock clock, Thrown thrown) {
        this.platform = platform;
        this.clock = clock;
        this.thrown = thrown;
    }

    @Override
    public WorkerCarrier carry(Worker worker) {
        WorkerThread thread = new WorkerThread(worker, this);
        threads.removeIf(WorkerThread::isLost);
        threads.add(thread);
        return thread;
    }

    @Override
    public synchronized Waiter newWaiter() {
        ThreadWaiter[] more = Arrays.copyOf(waiters, waiters.length + 1);
        more[waiters.length] = new ThreadWaiter(platform, clock);
        waiters = more;
        return more[more.length - 1];
    }

    /** Wakes every thread that waits, since one may be waiting for the worker to be free of another's order. */
    void replied() {
        for (ThreadWaiter waiter : waiters) {
            waiter.replies.ring();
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
