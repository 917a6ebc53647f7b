package dev.reprise.internal.job;

import dev.reprise.Placement;
import dev.reprise.internal.base.concurrent.TaskOwnership;
import org.jspecify.annotations.Nullable;

/** What one task is bound to: the context of the thread that ran it last, and its place in a plan. */
final class TaskBinding {
    final int task;
    final TaskOwnership ownership;
    final SharedServices shared;

    /** What a plan wants from the next job on. Any thread. */
    volatile @Nullable Assignment wanted;

    /** What the present job follows. */
    @Nullable
    Assignment assignment;

    private ThreadContext context;

    // For other threads.
    private volatile ThreadContext shown;
    private volatile boolean wanders;

    private boolean hasRun;

    TaskBinding(int task, SharedServices shared, ThreadContext first) {
        this.task = task;
        this.shared = shared;
        ownership = new TaskOwnership(task);
        context = first;
        shown = first;
    }

    /** The task has been admitted at a context, which may be the one that it had. */
    @SuppressWarnings("ReferenceEquality")
    void admittedAt(ThreadContext now) {
        if (now != context) {
            wanders = hasRun;
            context = now;
            shown = now;
            now.tester.adopt(task);
        }
        hasRun = true;
    }

    /** The thread that runs the task. */
    ThreadContext context() {
        return context;
    }

    /** Any thread. A task that has never run counts as the first context's. */
    ThreadContext lastContext() {
        return shown;
    }

    /** Whether its jobs have run at more than one context, so that nobody knows which thread would run the next. Any thread. */
    boolean wanders() {
        return wanders;
    }

    /** Whether its next job is likely to run at the same context as its last. Any thread. */
    @SuppressWarnings("ReferenceEquality")
    boolean isSettled() {
        return !wanders && wanted == assignment;
    }

    /** Whether the present job's replicas may run at the same time. */
    boolean mayRunAtOnce() {
        return assignment == null || (assignment.replicated() && assignment.placement() == Placement.PARALLEL);
    }

    /** Whether a plan has chosen one core for the task, with none lost. */
    boolean isPlannedForOneCore() {
        return assignment != null && assignment.partners() == 0 && assignment.shed() == null;
    }

    /** Whether the present job is to be run more than once, if its task is protected. */
    boolean isReplicated() {
        return assignment == null || assignment.replicated();
    }
}
