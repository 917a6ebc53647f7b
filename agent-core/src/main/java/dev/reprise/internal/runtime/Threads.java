package dev.reprise.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.RecoveryAgent;
import dev.reprise.internal.base.concurrent.Parking;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.base.text.Log;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.standby.Standby;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An agent's own threads. They end in order once the agent is closing. */
final class Threads {
    private static final long POLL_NANOS = 5_000_000;
    /** In a standby, where each waking counts against an idle core. */
    private static final long DOZE_NANOS = 25_000_000;

    private static final long DRAIN_NANOS = 1_000_000;
    private static final long MOST_REST_NANOS = 500_000_000;

    /** How long a fail-safe may hold up the watchdog before another thread takes over, for the other tasks' sake. */
    private static final long RELIEF_NANOS = 20_000_000;

    /** For about so long, closing waits for the second halves of the jobs that have begun. */
    private static final long FINISHING_NANOS = 500_000_000;

    private final Services services;
    private final Supervision outside;
    private final Thrown thrown;
    private final Runnable atEnd;
    private final WatchdogTicks ticks;
    private final OwnThread background;
    private final @Nullable OwnThread drain;
    private final @Nullable OwnThread standby;

    /** The watchdog's thread, and any that it has taken over from, which are still in a fail-safe. */
    private final Deque<OwnThread> watchdogs = new ConcurrentLinkedDeque<>();

    private final CompletableFuture<Boolean> journalOpen = new CompletableFuture<>();
    private final AtomicInteger pollsSinceTick = new AtomicInteger();
    private final AtomicBoolean ending = new AtomicBoolean();
    private volatile @Nullable Runnable watchdogSetUp;
    private volatile boolean watching = true;
    private volatile boolean draining = true;
    private volatile boolean turnsEnded;

    /** The background thread only. */
    private long finishingNanos;

    /** @param thrown takes what they throw */
    Threads(Services services, Supervision outside, Thrown thrown, Runnable atEnd) {
        this.services = services;
        this.thrown = thrown;
        this.outside = outside;
        this.atEnd = atEnd;
        ticks = new WatchdogTicks(services.watchdog.shortestTimeoutNanos());
        Journal journal = services.journal;
        drain = journal == null
                ? null
                : new OwnThread("reprise-journal", () -> drain(journal), MOST_REST_NANOS, thrown);
        StandbyDuties pair = services.pair;
        standby = pair == null
                ? null
                : new OwnThread("reprise-standby", () -> standBy(pair.standby), MOST_REST_NANOS, thrown);
        background = new OwnThread("reprise-background", this::serve, MOST_REST_NANOS, thrown);
    }

    void start() {
        if (drain != null) {
            drain.thread().start();
            journalOpen
                    .completeOnTimeout(false, OwnThread.PATIENCE_NANOS, TimeUnit.NANOSECONDS)
                    .join();
        }
        startWatchdog();
        background.thread().start();
        outside.start();
    }

    /** The first turn is the caller's, so that a process with no peer is active when it returns. It throws what a callback does. */
    void startStandby() {
        if (standby != null) {
            requireNonNull(services.pair).standby.turn();
            standby.thread().start();
        }
    }

    List<Health.ThreadHealth> health() {
        return Stream.concat(Stream.of(watchdogs.peekLast(), background, drain, standby), outside.threads().stream())
                .filter(Objects::nonNull)
                .map(OwnThread::health)
                .toList();
    }

    /** Waits until the agent has closed, unless the caller is one of these threads. */
    void awaitEnd() {
        if (includeCaller()) {
            LockSupport.unpark(background.thread());
        } else if (!background.join() && !ending.get()) {
            boolean exiting = OwnThread.isExiting(background.thread());
            if (!exiting) {
                Log.of(RecoveryAgent.class)
                        .warn("A listener or a job has not returned within 30 s, so the agent closes without it");
            }
            // The watchdog still runs, so a job that never ends is found to be stuck.
            while (!services.tryShutDown() && exiting && !ending.get()) {
                Parking.park(POLL_NANOS);
            }
            end();
        }
    }

    boolean includeCaller() {
        return background.isCaller()
                || (standby != null && standby.isCaller())
                || outside.includesCaller()
                || watchdogs.stream().anyMatch(OwnThread::isCaller);
    }

    void setUpWatchdog(Runnable setUp) {
        watchdogSetUp = setUp;
        LockSupport.unpark(watchdogs.getLast().thread());
    }

    private boolean serve() {
        if (services.pair != null) {
            services.pair.standby.showActive();
        }
        if (ending.get() || (services.isClosing() && noTakeoverRuns() && !waitsForFinish() && services.tryShutDown())) {
            end();
            services.tell(true);
            return false;
        }
        if (pollsSinceTick.incrementAndGet() * POLL_NANOS > 2 * ticks.usualNanos + RELIEF_NANOS) {
            startWatchdog();
        }
        services.tell(false);
        OwnThread.sleep(pollNanos());
        return true;
    }

    /** Counts one poll of the wait. */
    private boolean waitsForFinish() {
        finishingNanos += POLL_NANOS;
        return finishingNanos < FINISHING_NANOS && services.expectsFinish();
    }

    private long pollNanos() {
        return services.standsBy() && !services.isClosing() ? DOZE_NANOS : POLL_NANOS;
    }

    private boolean standBy(Standby own) {
        if (own.isDisplaced() && !services.isClosing()) {
            Log.of(RecoveryAgent.class)
                    .warn("The pair's file names another process as the active one, so this agent closes");
            services.beginClosing();
        }
        // The last process may have left its fail-safes to this one, which needs its devices for them.
        if (!services.isClosing() || (!turnsEnded && own.isStillOpening())) {
            OwnThread.sleep(own.turn());
            return true;
        }
        // No turn follows. But the fail-safes may take long, and a standby must not take that for a freeze.
        turnsEnded = true;
        services.showClosing();
        OwnThread.sleep(own.pulseNanos());
        return draining;
    }

    private boolean noTakeoverRuns() {
        return standby == null
                || turnsEnded
                || requireNonNull(services.pair).standby.isShadowStuck()
                || !standby.thread().isAlive()
                || OwnThread.isExiting(standby.thread());
    }

    private void end() {
        if (!ending.getAndSet(true)) {
            watching = false;
            try {
                // One that has been relieved may still be in a fail-safe.
                boolean quiet = watchdogs.getLast().join()
                        && watchdogs.stream().allMatch(earlier -> earlier.join(MOST_REST_NANOS));
                outside.end(services.isShut(), quiet);
                if (quiet) {
                    services.leavePair();
                }
            } finally {
                draining = false;
            }
            Optional.ofNullable(drain).ifPresent(OwnThread::join);
            Optional.ofNullable(standby).filter(own -> turnsEnded).ifPresent(OwnThread::join);
            atEnd.run();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it. It helps where the system heeds it.
    private void startWatchdog() {
        pollsSinceTick.set(0);
        OwnThread next = new OwnThread("reprise-watchdog", new Watch(), OwnThread.LEAST_REST_NANOS, thrown);
        next.thread().setPriority(Thread.MAX_PRIORITY);
        watchdogs.removeIf(earlier -> earlier.thread().getState() == Thread.State.TERMINATED);
        watchdogs.add(next);
        try {
            next.thread().start();
        } catch (Throwable e) {
            watchdogs.remove(next);
            throw e;
        }
    }

    /** One turn of a watchdog's thread. */
    private final class Watch implements BooleanSupplier {
        private @Nullable Runnable done;

        @Override
        public boolean getAsBoolean() {
            Runnable setUp = watchdogSetUp;
            if (setUp != null && !setUp.equals(done)) {
                done = setUp;
                setUp.run();
            }
            long asked = ticks.sleepNanos(services.watchdog.wary());
            long start = System.nanoTime();
            OwnThread.sleep(asked);
            pollsSinceTick.set(0);
            services.watch(ticks.counted(asked, System.nanoTime() - start));
            return watching && watchdogs.getLast().isCaller();
        }
    }

    private boolean drain(Journal journal) {
        StandbyDuties pair = services.pair;
        if (!journalOpen.isDone()) {
            try {
                if (pair == null) {
                    journal.open();
                } else {
                    Journal.rehearse(pair.directory);
                }
            } finally {
                journalOpen.complete(true);
            }
        } else if (pair != null && !pair.holds(journal)) {
            OwnThread.sleep(pollNanos());
            return draining || pair.standby.terms.owesRun();
        } else if (!draining) {
            try {
                journal.close();
            } catch (Throwable e) {
                thrown.set(e);
            }
            return false;
        } else if (journal.drain() < Journal.BATCH) {
            OwnThread.sleep(DRAIN_NANOS);
        }
        return true;
    }
}
