package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.Veto;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Frames;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.StateImport;
import org.jspecify.annotations.Nullable;

/** Gives a task's job its one verdict: to the actuator with the state committed, or to the fail-safe with it undone. */
final class Delivery {
    private final TaskStatus status;
    private final Task<?> task;
    private final ReplicaSet replicas;
    private final JobState state;
    private final JobTimes times;
    private final CallbackInstance<?> callbacks;
    private final Sensing sensing;
    private final SharedWatch shared;
    private final RunLog log;
    private final TaskGuard guard;

    private final JobRecords records;
    private final Thrown thrown;
    private final OutputStage outputs;
    private final TaskCondition condition;
    private final @Nullable Frames frames;

    /** Null unless there is a standby directory. */
    private final @Nullable HandoverWriter handover;

    /** The task's pauses and resumes, as the last job began. */
    private long mode;

    private int failuresSinceReset;

    /** Set while the verified state is being replaced. If that is cut short, the task starts again. */
    private boolean committing;

    Delivery(
            TaskStatus status,
            JobState state,
            JobTimes times,
            CallbackInstance<?> callbacks,
            Sensing sensing,
            SharedWatch shared,
            RunLog log,
            TaskGuard guard,
            JobRecords records,
            Thrown thrown) {
        this.status = status;
        this.state = state;
        this.times = times;
        this.callbacks = callbacks;
        this.sensing = sensing;
        this.shared = shared;
        this.log = log;
        this.guard = guard;

        this.records = records;
        this.thrown = thrown;
        task = status.task;
        replicas = status.replicas;
        frames = replicas.frames;
        outputs = new OutputStage(status);
        condition = status.condition;
        handover = status.store.equals(HandoverStore.NONE) ? null : new HandoverWriter(status, sensing);
    }

    /** Makes sure that a successor would find the task as it is, between two jobs. */
    void refillStore() {
        if (handover != null) {
            handover.refill(times.endedAt());
        }
    }

    /** Does what has been asked for since the last job. */
    void open(ThreadContext context) {
        records.open();
        if (frames != null) {
            frames.open();
        }
        // So a standby takes over from a process that cannot run the law.
        if (handover != null && !guard.repair.hasFailed()) {
            status.store.beat(state.number());
        }
        long resets = condition.resetsAsked();
        if (resets != condition.resetsMade() || committing) {
            if (resets != condition.resetsMade()) {
                sensing.forgetEvents();
            }
            condition.resetAfter(state.number() - 1, resets);
            reset(context);
        }
        // A pause that comes during this job counts for the next.
        long now = condition.mode() & ~1;
        if (mode != now) {
            mode = now;
            times.startAfresh();
        }
    }

    /** Delivers the result that some replicas hold, unless it is not valid or comes too late. */
    void deliver(ThreadContext context, int quorum) {
        int holders = quorum & replicas.all();
        Verdict verdict = records.hasErred() ? Verdict.RECOVERED : Verdict.DELIVERED;
        Veto veto = veto(context);
        if (!outputs.take(holders, state.number(), times.startedAt())) {
            failSafe(context, Failure.Cause.INTERNAL);
        } else if (veto != null) {
            failSafe(context, veto);
        } else if (outputs.invalid() != null) {
            records.incident.name(outputs.invalid());
            failSafe(context, Failure.Cause.OUTPUT);
        } else if (frames != null && !frames.compose(replicas.slot(Integer.numberOfTrailingZeros(holders)))) {
            failSafe(context, Failure.Cause.UNCONFIRMED);
        } else if (times.isLate() && !task.deliverLate()) {
            failSafe(context, Failure.Cause.LATE);
        } else {
            long watchdogFailSafes = status.watchdogFailSafes.get();
            if (state.claim()) {
                commit(quorum);
                actuate(context, holders, verdict, watchdogFailSafes);
            } else {
                undo(context, false);
            }
        }
    }

    void failSafe(ThreadContext context, Veto veto) {
        records.incident.answersOnly = true;
        records.incident.trouble = veto.words;
        failSafe(context, veto.cause);
    }

    void failSafe(ThreadContext context, Failure.Cause reason) {
        // The state must be reset if it is lost, and only this cause says so.
        Failure.Cause cause = isStateSound() ? reason : Failure.Cause.MEMORY;
        records.troubled();
        times.endNow();
        boolean claimed = state.claim();
        try {
            if (claimed) {
                if (cause == Failure.Cause.MEMORY) {
                    condition.resetAfter(state.number(), condition.resetsMade());
                }
                callFailSafe(context, cause);
                records.ended(context, Verdict.FAIL_SAFE, false, outputs.last(), log);
                records.tellOfTables(context);
            }
        } finally {
            undo(context, claimed && (cause == Failure.Cause.MEMORY || committing));
        }
    }

    /** Calls the fail-safe that a pause owes, between two jobs, unless the watchdog is at it. */
    void failSafeForPause(ThreadContext context) {
        if (status.gate.seize(Gate.NONE)) {
            try {
                if (condition.pauseOwed.getAndSet(false)) {
                    records.troubled();
                    records.incident.clear();
                    tellFailSafe(context, Gate.NONE, Failure.Cause.PAUSED);
                }
            } finally {
                status.gate.release();
            }
        }
    }

    /** The platform or the agent's own code has thrown. The job fails safe, unless it has its verdict. */
    void failAfter(ThreadContext context, Throwable cause) {
        thrown.set(cause);
        try {
            if (state.isUndecided()) {
                records.incident.exception = cause;
                failSafe(context, committing ? Failure.Cause.MEMORY : Failure.Cause.INTERNAL);
            }
        } catch (Throwable again) {
            thrown.set(again);
        }
    }

    void failIfUndecided(ThreadContext context) {
        try {
            if (state.isUndecided()) {
                failSafe(context, Failure.Cause.INTERNAL);
            }
        } catch (Throwable e) {
            failAfter(context, e);
        }
    }

    /** Goes on from the state that another process left. False if that cannot be loaded. */
    boolean resumeState(Handover from) {
        HandoverWriter.KeptJob kept = HandoverWriter.KeptJob.of(from.keptJob());
        Image image = from.state();
        if (image == null) {
            replicas.reset();
        } else if (!StateImport.load(replicas, image)) {
            return false;
        }
        condition.restore(from.condition(), kept.number());
        state.continueAt(Math.max(Math.max(kept.number(), condition.lastFailedJob()), state.number()) + 1);
        status.inheritedJob = state.number();
        if (frames != null) {
            frames.sent(kept.number(), kept.frameCounter());
        }
        mode = kept.mode();
        times.continueFrom(image == null ? -1 : kept.startedAt());
        requireNonNull(handover).continueFrom(image == null ? new long[0] : from.keptJob());
        if (image != null && kept.startedAt() >= 0) {
            outputs.startFrom(replicas.verified(), kept.number(), kept.startedAt(), kept.births());
        } else { // This process may have run the task before.
            outputs.startFrom(replicas.initial(), -1, 0, new long[0]);
        }
        outputs.last().publish(status.outputs);
        callbacks.show(outputs.last(), null);
        return true;
    }

    /** The rest, once every task has its state, and so every link its outputs. It throws if the inputs cannot be loaded. */
    void resumeInputs(Handover from) {
        long keptJob = HandoverWriter.KeptJob.of(from.keptJob()).number();
        sensing.resume(from, keptJob);
        long failures = state.number() - Math.max(keptJob, condition.resetAfterJob());
        boolean resetDue = task.resetAfter() > 0 && failures >= task.resetAfter();
        if (resetDue) {
            condition.resetAfter(state.number(), condition.resetsMade());
        }
        if (condition.resetAfterJob() >= keptJob) {
            reset();
        }
        failuresSinceReset = resetDue ? 0 : (int) failures;
    }

    private @Nullable Veto veto(ThreadContext context) {
        if (task.protection() == Protection.NONE) {
            return null;
        }
        Veto veto = records.hasErred() ? shared.vetoAfterRecovery(context) : null;
        return veto != null ? veto : guard.veto(state.number());
    }

    private boolean isStateSound() {
        try {
            return replicas.repair();
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }

    private void commit(int holders) {
        committing = true;
        if (frames == null) {
            replicas.commit(holders);
        } else {
            replicas.commit(holders, frames.expectedSeal());
            frames.sent(state.number(), frames.counterOf(state.number()));
        }
        sensing.kept();
        times.kept();
        failuresSinceReset = 0;
        outputs.commit();
        committing = false;
    }

    private void actuate(ThreadContext context, int holders, Verdict verdict, long watchdogFailSafes) {
        OutputRow row = outputs.last();
        boolean actuated = false;
        try {
            int[] origins;
            try {
                origins = outputs.trace(holders);
            } finally {
                // First, so that a crash may lose this output, but no successor gives it again.
                if (handover != null) {
                    handover.kept(state.number(), times.startedAt(), mode, row, times.endedAt());
                }
            }
            context.mover.unpinGuest();
            if (origins != null) {
                row.publish(status.outputs);
                // If the watchdog gave up on actuate, a stale output may since have overwritten what its fail-safe did.
                actuated = callbacks.actuate(row, origins, frames == null ? null : frames.frame())
                        && status.watchdogFailSafes.get() == watchdogFailSafes;
            }
        } catch (Throwable e) {
            records.incident.exception = e;
        }
        if (actuated) {
            state.decide(verdict);
            records.count(verdict);
            condition.delivered();
        } else {
            records.troubled();
            // The state has advanced, and only this cause says so.
            callFailSafe(context, Failure.Cause.ACTUATOR);
        }
        records.ended(context, actuated ? verdict : Verdict.FAIL_SAFE, true, row, log);
        if (replicas.hasTables()) {
            scrub(context);
        }
    }

    private void callFailSafe(ThreadContext context, Failure.Cause cause) {
        records.count(Verdict.FAIL_SAFE);
        tellFailSafe(context, state.number(), cause);
        state.decide(Verdict.FAIL_SAFE);
    }

    private void tellFailSafe(ThreadContext context, long job, Failure.Cause cause) {
        context.mover.unpinGuest();
        records.incident.job = job;
        records.incident.cause = cause;
        status.counts.failSafe(cause);
        condition.countFailure(job, cause);
        condition.publishOwn();
        status.failSafe(callbacks, outputs.lastIfSound());
    }

    /** Replay must take up a state that a table has joined, so it follows the notice at once. */
    private void scrub(ThreadContext context) {
        records.tellOfTables(context);
        boolean joined = replicas.scrub();
        records.tellOfTables(context);
        if (joined) {
            records.state(context);
        }
    }

    private void undo(ThreadContext context, boolean lost) {
        records.troubled();
        log.abandon();
        if (lost || ++failuresSinceReset == task.resetAfter()) {
            condition.resetAfter(state.number(), condition.resetsMade());
            reset(context);
            if (!lost) {
                records.notice(context, Notice.TASK_RESET, Messages.RESET_AFTER);
            }
        }
    }

    private void reset(ThreadContext context) {
        reset();
        records.reset(context);
    }

    private void reset() {
        committing = true;
        replicas.reset();
        sensing.reset();
        outputs.reset();
        times.startAfresh();
        failuresSinceReset = 0;
        committing = false;
    }
}
