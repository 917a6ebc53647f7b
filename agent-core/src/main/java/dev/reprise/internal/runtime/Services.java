package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.CodeRepair;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.ThreadContexts;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.job.lane.Workers;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.runtime.monitor.Notifier;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The work beside the task's thread: the watchdog, the notifier and the journal's drain. {@link Threads} do it, or a harness
 * does, in virtual time.
 */
public final class Services {
    final Watchdog watchdog;
    final @Nullable Journal journal;
    final @Nullable StandbyDuties pair;

    final Workers workers;

    private final WorkerThreads workerThreads;
    private final Dispatcher dispatcher;
    private final ThreadContexts contexts;
    private final Notifier notifier;
    private final List<CodeRepair> repairs;
    private final Thrown thrown;
    private volatile @Nullable Threads threads;
    private volatile boolean shut;

    /** Whether a thread that runs jobs has closed the agent, and so will finish none. */
    private volatile boolean closedByHost;

    /** @param thrown takes what the threads throw */
    Services(
            Dispatcher dispatcher,
            Watchdog watchdog,
            Workers workers,
            WorkerThreads workerThreads,
            Notifier notifier,
            @Nullable Journal journal,
            @Nullable StandbyDuties pair,
            Thrown thrown) {
        this.pair = pair;
        this.dispatcher = dispatcher;
        contexts = dispatcher.contexts;
        repairs = dispatcher.repairs();
        this.watchdog = watchdog;
        this.workers = workers;
        this.workerThreads = workerThreads;
        this.notifier = notifier;
        this.journal = journal;
        this.thrown = thrown;
    }

    /** Does what the journal's thread, the standby's and the background thread would. */
    public void poll() {
        if (pair != null && !isClosing()) {
            pair.standby.turn();
        }
        while (journal != null && (pair == null || pair.holds(journal)) && journal.drain() > 0) {
            Thread.onSpinWait();
        }
        tell(false);
    }

    /** Does what the watchdog's thread would, after this much time. */
    public void watch(long nanos) {
        // First, since a fail-safe may block.
        try {
            if (pair != null) {
                pair.standby.showActive();
            }
            workers.watch(nanos);
        } finally {
            watchdog.tick(nanos);
        }
    }

    public boolean isInsideJob() {
        return contexts.isInside(Thread.currentThread());
    }

    public boolean isOnOwnThread() {
        Threads started = threads;
        return started != null && started.includeCaller();
    }

    public void report(Throwable caught) {
        thrown.set(caught);
    }

    /** Has the watchdog's thread set itself up, as by raising its priority; and any thread that takes over from it. */
    public void setUpWatchdog(Runnable setUp) {
        Optional.ofNullable(threads).ifPresent(started -> started.setUpWatchdog(setUp));
    }

    /** Has each worker's thread set itself up, as by raising its priority. */
    public void setUpWorkers(Runnable setUp) {
        workerThreads.setUp(setUp);
    }

    void startThreads(AgentBuilder settings, Runnable atEnd) {
        notifier.startLogging();
        Threads own = new Threads(this, new Supervision(settings, this, thrown), thrown, atEnd);
        own.start();
        threads = own;
        own.startStandby();
    }

    /** Any thread. It allocates nothing. */
    public Health.Role role() {
        return pair == null ? Health.Role.ALONE : pair.standby.role();
    }

    boolean standsBy() {
        return pair != null && !pair.standby.isActive();
    }

    /** Lets a standby take over. If a job is stuck it may yet actuate, so the standby must find this process silent, and kill it. */
    void leavePair() {
        if (pair != null && shut) {
            pair.standby.leave();
        }
    }

    /** Whether a standby has taken the work, once no callback can run here. */
    private boolean handOver() {
        return pair != null && pair.standby.handOver();
    }

    /** Whether the fail-safes are this process's to call as it closes, since no standby takes the work. */
    boolean keepsWork(boolean mayHandOver) {
        return runsJobs() && !(mayHandOver && handOver());
    }

    /** Whether closing has ended the last job. */
    boolean isShut() {
        return shut;
    }

    /** Whether the actuators are this process's to drive. */
    private boolean runsJobs() {
        return pair == null || (pair.standby.isActive() && !pair.standby.isDisplaced());
    }

    /** Shows a standby that this process runs, and whether it is closing with no job stuck. */
    void showClosing() {
        if (pair != null) {
            pair.standby.showActive();
            pair.standby.showClosing(!contexts.isAnyStuck());
        }
    }

    boolean isAnyStuck() {
        return contexts.isAnyStuck();
    }

    /** What the heartbeats follow. */
    Liveness liveness() {
        return new Liveness(dispatcher, pair == null ? null : pair.standby);
    }

    void beginClosing() {
        contexts.beginClosing();
    }

    long journalLoss() {
        return journal == null ? 0 : journal.feed().lost();
    }

    List<Health.ThreadHealth> threads() {
        Threads started = threads;
        return started == null
                ? List.of()
                : Stream.concat(started.health().stream(), workerThreads.health().stream())
                        .toList();
    }

    /** Passes on incidents to the log and the listeners, saves the estimates if that is due, and replaces or at last ends the workers. */
    void tell(boolean last) {
        notifier.poll(last);
        if (pair != null && threads != null && !last) {
            pair.standby.watchShadow();
        }
        // A simulated fault is in no compiled code.
        for (int task = 0; task < repairs.size() && threads != null; task++) {
            repairs.get(task).reloadIfDue();
        }
        if (last) {
            workers.close();
        } else {
            workers.renew();
        }
    }

    /** Ends the last jobs, if the agent is closing. False until no job is running, or the one that is will never end. */
    boolean tryShutDown() {
        return tryShutDown(OwnThread::isExiting);
    }

    private boolean tryShutDown(Predicate<Thread> lost) {
        boolean over = dispatcher.shut(lost);
        shut = over && contexts.isShut();
        return over;
    }

    /** Whether a job has been begun that its thread may yet finish. */
    boolean expectsFinish() {
        return !closedByHost && dispatcher.isAnyUndecided();
    }

    boolean isClosing() {
        return contexts.closing();
    }

    /** Admits no new job, and waits for the end, unless the caller is inside a job. */
    void close() {
        contexts.beginClosing();
        if (isInsideJob()) {
            return;
        } else if (contexts.isOwner(Thread.currentThread())) {
            closedByHost = true;
        }
        Threads started = threads;
        if (started != null) {
            started.awaitEnd();
        } else if (!shut && tryShutDown(thread -> false) && shut) {
            tell(true);
            leavePair();
            Optional.ofNullable(journal)
                    .filter(own -> pair == null || pair.holds(own))
                    .ifPresent(Journal::close);
        }
        contexts.release();
    }
}
