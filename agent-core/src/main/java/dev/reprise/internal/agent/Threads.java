package dev.reprise.internal.agent;

import dev.reprise.RecoveryAgent;
import dev.reprise.internal.journal.Journal;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An agent's own threads. All are daemons, and they end in order once the agent is closing. */
final class Threads {
    private static final long POLL_NANOS = 5_000_000;
    private static final long DRAIN_NANOS = 1_000_000;

    /** How long closing waits for a disk that does not answer, or a listener that does not return. */
    private static final long PATIENCE_MILLIS = 30_000;

    /** How long a fail-safe may hold up the watchdog before another thread takes over, for the other tasks' sake. */
    private static final long RELIEF_NANOS = 20_000_000;

    private final Services services;
    private final Runnable atEnd;
    private final Thread background;
    private final @Nullable Thread drain;

    /** The watchdog's thread, and any that it has taken over from, which are still in a fail-safe. */
    private final Deque<Thread> watchdogs = new ConcurrentLinkedDeque<>();

    private final long tickNanos;
    private final AtomicInteger pollsSinceTick = new AtomicInteger();
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile @Nullable Runnable watchdogSetUp;
    private volatile boolean watching = true;
    private volatile boolean draining = true;

    Threads(Services services, Runnable atEnd) {
        this.services = services;
        this.atEnd = atEnd;
        tickNanos = services.watchdog.tickNanos();
        Journal journal = services.journal;
        CountDownLatch ready = new CountDownLatch(1);
        drain = journal == null ? null : daemon("reprise-journal", () -> drain(journal, ready));
        background = daemon("reprise-background", this::serve);
        if (drain != null) {
            drain.start();
            patiently(() -> ready.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
        }
        startWatchdog();
        background.start();
    }

    /** Waits until the agent has closed, unless the caller is one of these threads. */
    void awaitEnd() {
        LockSupport.unpark(background);
        if (includeCaller()) {
            return;
        }
        join(background);
        if (background.isAlive() && !ended.get()) {
            LoggerFactory.getLogger(RecoveryAgent.class)
                    .warn("A listener or a job has not returned within 30 s, so the agent closes without it");
            services.tryShutDown();
            end();
        }
    }

    boolean includeCaller() {
        return Thread.currentThread().equals(background) || watchdogs.contains(Thread.currentThread());
    }

    void setUpWatchdog(Runnable setUp) {
        watchdogSetUp = setUp;
        LockSupport.unpark(watchdogs.peekLast());
    }

    private void serve() {
        while (!ended.get() && !services.tryShutDown()) {
            services.tell(false);
            if (pollsSinceTick.incrementAndGet() * POLL_NANOS > 2 * tickNanos + RELIEF_NANOS) {
                startWatchdog();
            }
            // A listener may have left the interrupt flag set, and a park would then not wait.
            Thread.interrupted();
            LockSupport.parkNanos(POLL_NANOS);
        }
        end();
        services.tell(true);
    }

    private void end() {
        if (!ended.getAndSet(true)) {
            Thread watchdog = watchdogs.getLast();
            watching = false;
            LockSupport.unpark(watchdog);
            join(watchdog);
            draining = false;
            Optional.ofNullable(drain).ifPresent(Threads::join);
            atEnd.run();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it. It helps where the system heeds it.
    private void startWatchdog() {
        Thread thread = daemon("reprise-watchdog", this::watch);
        thread.setPriority(Thread.MAX_PRIORITY);
        watchdogs.add(thread);
        watchdogs.removeIf(earlier -> earlier.getState() == Thread.State.TERMINATED);
        pollsSinceTick.set(0);
        thread.start();
    }

    private void watch() {
        Runnable done = null;
        long last = System.nanoTime();
        while (watching && Thread.currentThread().equals(watchdogs.peekLast())) {
            Runnable setUp = watchdogSetUp;
            if (setUp != null && !setUp.equals(done)) {
                setUp.run();
                done = setUp;
            }
            Thread.interrupted();
            LockSupport.parkNanos(tickNanos);
            long now = System.nanoTime();
            services.watch(Math.min(now - last, 2 * tickNanos));
            pollsSinceTick.set(0);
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
            while (draining) {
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
