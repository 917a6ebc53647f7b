package dev.reprise.internal.standby;

import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.ThreadContext;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.StateImport;
import org.jspecify.annotations.Nullable;

/** Gives a process that stands by what the state file holds. One thread, while no job runs. */
final class Inheritance {
    private final Membership member;
    private final Dispatcher dispatcher;
    private final ThreadContext context;
    private final Clock clock;

    Inheritance(Membership member, Dispatcher dispatcher, Clock clock) {
        this.member = member;
        this.dispatcher = dispatcher;
        this.clock = clock;
        context = dispatcher.contexts.first();
    }

    /** Loads the latest state for practice, so that a takeover finds its classes loaded, its code compiled and its constants made. */
    void rehearse() {
        member.cores.read();
        for (int task = 0; task < member.tasks.length; task++) {
            try {
                TaskPart.Saved saved = member.tasks[task].read();
                if (saved != null) {
                    StateImport.load(
                            dispatcher.statuses().get(task).replicas,
                            saved.handover().state());
                }
            } catch (IllegalArgumentException e) {
                // The active process has written it meanwhile.
            }
        }
    }

    /** The age of the newest entry, or 0 if no task has one that can be used. */
    long ageNanos() {
        long least = Long.MAX_VALUE;
        for (TaskPart part : member.tasks) {
            try {
                TaskPart.Saved saved = part.read();
                least = saved != null && saved.stamp().isOfThisBoot()
                        ? Math.min(least, saved.stamp().ageNanos())
                        : least;
            } catch (IllegalArgumentException e) {
                // Taking it will say why.
            }
        }
        return least == Long.MAX_VALUE ? 0 : least;
    }

    /**
     * Makes each task go on where it was, or else start anew, and tells which.
     *
     * @param how {@link Notice#TOOK_OVER} or {@link Notice#RESUMED}, with the words for it
     * @param obstacle why no task may go on, if none may
     * @param withCores whether to take the estimates and the quarantine too
     * @return whether any task goes on
     */
    boolean take(Notice how, String words, @Nullable String obstacle, boolean withCores) {
        @Nullable String[] anew = new String[member.tasks.length];
        boolean any = false;
        for (int task = 0; task < anew.length; task++) {
            try {
                any |= resume(task, obstacle);
            } catch (IllegalArgumentException e) {
                anew[task] = e.getMessage();
                member.tasks[task].clear();
                dispatcher.statuses().get(task).replicas.reset();
            }
        }
        CoresPart.Saved cores = member.cores.read();
        if (cores != null && withCores && cores.stamp().isOfThisBoot()) {
            cores.estimates().applyTo(context.mover.pool);
        }
        dispatcher.snapshot();
        context.reports.report(CoreRecord.Reason.EARLIER_RUN);
        long[] pool = context.reports.saved();
        member.cores.write(pool, pool.length);
        long now = clock.now();
        if (any || how == Notice.TOOK_OVER) {
            context.recorder.notice(0, how, now, -1, words);
        }
        for (int task = 0; task < anew.length; task++) {
            if (anew[task] != null) {
                context.recorder.notice(task, Notice.STARTED_ANEW, now, -1, anew[task]);
            }
        }
        return any;
    }

    /**
     * False if the task has had no job.
     *
     * @throws IllegalArgumentException if it must start anew
     */
    private boolean resume(int task, @Nullable String obstacle) {
        if (obstacle != null) {
            throw new IllegalArgumentException(obstacle);
        }
        TaskPart.Saved saved = member.tasks[task].read();
        if (saved == null) {
            dispatcher.statuses().get(task).replicas.reset();
            return false;
        } else if (!saved.stamp().isOfThisBoot()) {
            throw new IllegalArgumentException("the machine has restarted since its state was saved");
        } else if (!dispatcher.resume(task, saved.handover())) {
            throw new IllegalArgumentException(
                    "this process cannot load its state, as when that holds a lambda which only a job makes");
        }
        clock.advanceTo(saved.timeNanos() + saved.stamp().elapsedNanos());
        return true;
    }
}
