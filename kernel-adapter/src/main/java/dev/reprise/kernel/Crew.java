package dev.reprise.kernel;

import dev.reprise.RecoveryAgent;
import dev.reprise.kernel.internal.table.ModeTable;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What an executive's threads do together: start at one time, wake each other, and close the agent once all have stopped. Any thread. */
final class Crew {
    private static final long MOST_PATIENCE_NANOS = 10_000_000_000L;

    private final RecoveryAgent agent;
    private final long patienceNanos;
    private final CountDownLatch working;
    private final AtomicBoolean closing = new AtomicBoolean();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final AtomicReference<@Nullable Long> origin = new AtomicReference<>();
    private volatile Thread[] threads = {};
    private volatile boolean stopping;

    Crew(RecoveryAgent agent, ModeTable modes) {
        this.agent = agent;
        working = new CountDownLatch(modes.threads());
        long longest = modes.tasks().stream()
                .mapToLong(task -> task.hangTimeout().toNanos())
                .max()
                .orElse(0);
        patienceNanos = 2 * Math.min(longest, MOST_PATIENCE_NANOS / 2);
    }

    void start(List<Thread> own) {
        threads = own.toArray(new Thread[0]);
        own.forEach(Thread::start);
    }

    /** When the mode table starts: the time that the first to ask proposes. */
    long origin(long proposed) {
        Long earlier = origin.compareAndExchange(null, proposed);
        return earlier == null ? proposed : earlier;
    }

    void wake() {
        for (Thread thread : threads) {
            LockSupport.unpark(thread);
        }
    }

    boolean stopping() {
        return stopping || agent.isClosed();
    }

    void stop() {
        stopping = true;
        wake();
    }

    /** A thread has ended its last job. The first to do so waits for the others, and closes the agent. */
    void leave() {
        working.countDown();
        if (!closing.getAndSet(true)) {
            awaitPatiently(working);
            close();
        }
    }

    /** Waits for the threads to close the agent, but not for ever: a job that has hung never ends, and a host may have stopped calling. */
    void awaitClosing() {
        awaitPatiently(closed);
    }

    void close() {
        try {
            agent.close();
        } finally {
            closed.countDown();
        }
    }

    void awaitClosed() throws InterruptedException {
        closed.await();
    }

    private void awaitPatiently(CountDownLatch latch) {
        boolean interrupted = false;
        long end = System.nanoTime() + patienceNanos;
        for (long left = patienceNanos; left > 0; left = end - System.nanoTime()) {
            try {

                if (latch.await(left, TimeUnit.NANOSECONDS)) {
                    break;
                }
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
