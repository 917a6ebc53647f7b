package dev.reprise.internal.agent;

import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.job.Watchdog;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.monitor.Notifier;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The work beside the task's thread: the watchdog, the notifier and the journal's drain. {@link Threads} do it, or a harness
 * does, in virtual time.
 */
public final class Services {
    final Watchdog watchdog;
    final @Nullable Journal journal;

    private final Dispatcher dispatcher;
    private final List<TaskStatus> statuses;
    private final Notifier notifier;
    private volatile @Nullable Threads threads;

    Services(Dispatcher dispatcher, Watchdog watchdog, Notifier notifier, @Nullable Journal journal) {
        this.dispatcher = dispatcher;
        this.watchdog = watchdog;
        this.notifier = notifier;
        this.journal = journal;
        statuses = dispatcher.statuses();
    }

    /** Does what the journal's thread and the background thread would. */
    public void poll() {
        while (journal != null && journal.drain() > 0) {
            Thread.onSpinWait();
        }
        tell(false);
    }

    /** Does what the watchdog's thread would, after this much time. */
    public void watch(long nanos) {
        watchdog.tick(nanos);
    }

    /** Whether the caller is in a listener, or in a fail-safe that the watchdog called, and so must not wait for the agent. */
    public boolean onOwnThread() {
        Threads started = threads;
        return started != null && started.includeCaller();
    }

    /** Has the watchdog's thread set itself up, as by raising its priority; and any thread that takes over from it. */
    public void setUpWatchdog(Runnable setUp) {
        Optional.ofNullable(threads).ifPresent(started -> started.setUpWatchdog(setUp));
    }

    void startThreads(Runnable atEnd) {
        notifier.startLogging();
        threads = new Threads(this, atEnd);
    }

    long journalLoss() {
        return journal == null ? 0 : journal.feed().lost();
    }

    /** Passes on incidents to the log and the listeners, and saves the estimates if that is due. */
    void tell(boolean last) {
        notifier.poll(statuses, dispatcher.cores(), last);
    }

    /** Ends the last jobs, if the agent is closing. False until no job is running, or the one that is has hung. */
    boolean tryShutDown() {
        return dispatcher.shut() || (dispatcher.closing() && watchdog.stuck());
    }

    void close() {
        Threads started = threads;
        if (started != null) {
            started.awaitEnd();
        } else if (dispatcher.shut()) {
            tell(true);
            Optional.ofNullable(journal).ifPresent(Journal::close);
        }
    }
}
