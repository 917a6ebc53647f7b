package dev.reprise.internal.agent;

import dev.reprise.internal.journal.Journal;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An agent's own threads. All are daemons, and they end in order once the agent is closing. */
final class Threads {
    private static final long POLL_NANOS = 5_000_000;
    private static final long DRAIN_NANOS = 1_000_000;

    /** How long closing waits for a disk that does not answer, or a listener that does not return. */
    private static final long PATIENCE_MILLIS = 30_000;

    private final Thread background;
    private final Thread watchdog;
    private final @Nullable Thread drain;
    private final ConcurrentLinkedQueue<Runnable> errands = new ConcurrentLinkedQueue<>();
    private volatile boolean watching = true;
    private volatile boolean stopping;

    @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it. It helps where the system heeds it.
    Threads(Agent agent, Watchdog dog, @Nullable Journal journal, Runnable atEnd) {
        CountDownLatch ready = new CountDownLatch(1);
        drain = journal == null ? null : daemon("reprise-journal", () -> drain(journal, ready));
        watchdog = daemon("reprise-watchdog", () -> watch(dog));
        watchdog.setPriority(Thread.MAX_PRIORITY);
        background = daemon("reprise-background", () -> serve(agent, atEnd));
        if (drain != null) {
            drain.start();
            patiently(() -> ready.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
        }
        watchdog.start();
        background.start();
    }

    /** Waits until the agent has closed, unless the caller is one of these threads. */
    void awaitEnd() {
        LockSupport.unpark(background);
        if (!includeCaller()) {
            join(background);
        }
    }

    boolean includeCaller() {
        return Thread.currentThread().equals(background)
                || Thread.currentThread().equals(watchdog);
    }

    void onWatchdog(Runnable errand) {
        errands.add(errand);
        LockSupport.unpark(watchdog);
    }

    private void serve(Agent agent, Runnable atEnd) {
        while (!agent.tryShutDown()) {
            agent.pollBackground(false);
            // A listener may have left the interrupt flag set, and a park would then not wait.
            Thread.interrupted();
            LockSupport.parkNanos(POLL_NANOS);
        }
        watching = false;
        LockSupport.unpark(watchdog);
        join(watchdog);
        stopping = true;
        if (drain != null) {
            join(drain);
        }
        agent.pollBackground(true);
        atEnd.run();
    }

    private void watch(Watchdog dog) {
        long tickNanos = dog.tickNanos();
        long last = System.nanoTime();
        while (watching) {
            Thread.interrupted();
            LockSupport.parkNanos(tickNanos);
            Runnable errand = errands.poll();
            if (errand != null) {
                errand.run();
            }
            long now = System.nanoTime();
            dog.tick(Math.min(now - last, 2 * tickNanos));
            last = now;
        }
    }

    private void drain(Journal journal, CountDownLatch ready) {
        try (journal) {
            try {
                journal.open();
            } finally {
                ready.countDown();
            }
            while (!stopping) {
                if (journal.drain() < Journal.BATCH) {
                    LockSupport.parkNanos(DRAIN_NANOS);
                }
            }
        }
    }

    private static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    private static void join(Thread thread) {
        patiently(() -> thread.join(PATIENCE_MILLIS));
    }

    /** A loop that was stopped by an interrupt still closes its agent properly, and keeps its flag. */
    private static void patiently(Wait wait) {
        boolean interrupted = Thread.interrupted();
        try {
            wait.run();
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private interface Wait {
        void run() throws InterruptedException;
    }
}
