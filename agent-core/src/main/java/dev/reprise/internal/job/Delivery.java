package dev.reprise.internal.job;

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
import dev.reprise.internal.state.replica.ObjectOutputs;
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
    private final RunLog log;
    private final TaskGuard guard;

    private final JobRecords records;
    private final Thrown thrown;
    private final ObjectOutputs objects;
    private final @Nullable Frames frames;

    /** The outputs that were delivered last, and the next ones while they are checked. They change places. */
    private final OutputRow[] rows;

    private int last;
    private int failuresSinceReset;

    /** The path of an output that is not valid, among those that were taken last. */
    private @Nullable CharSequence invalid;

    /** Set while the verified state is being replaced. If that is cut short, the task starts again. */
    private boolean committing;

    Delivery(
            TaskStatus status,
            JobState state,
            JobTimes times,
            CallbackInstance<?> callbacks,
            Sensing sensing,
            RunLog log,
            TaskGuard guard,
            JobRecords records,
            Thrown thrown) {
        this.status = status;
        this.state = state;
        this.times = times;
        this.callbacks = callbacks;
        this.sensing = sensing;
        this.log = log;
        this.guard = guard;

        this.records = records;
        this.thrown = thrown;
        task = status.task;
        replicas = status.replicas;
        frames = replicas.frames;
        rows = new OutputRow[] {new OutputRow(status.mapping), new OutputRow(status.mapping)};
        objects = new ObjectOutputs(status.mapping.layout());
        objects.firstInvalid(replicas.initial().image);
        objects.keep(replicas.initial());
        rows[last].set(-1, 0, replicas.initial().image, objects.image);
    }

    /** Does what has been asked for since the last job. */
    void open(ThreadContext context) {
        records.open();
        if (frames != null) {
            frames.open();
        }
        if (status.resetWanted || committing) {
            if (status.resetWanted) {
                sensing.forgetEvents();
            }
            status.withdrawOutputsThrough(state.number() - 1);
            status.resetWanted = false;
            reset(context);
        }
        if (status.resumed) {
            status.resumed = false;
            times.startAfresh();
        }
    }

    /** Delivers the result that some replicas hold, unless it is not valid or comes too late. */
    void deliver(ThreadContext context, int quorum) {
        int holders = quorum & replicas.all();
        Verdict verdict = records.hasErred() ? Verdict.RECOVERED : Verdict.DELIVERED;
        Veto veto = veto();
        OutputRow outputs = rows[1 - last];
        if (!take(holders, outputs) && !(mend(holders) && take(holders, outputs))) {
            failSafe(context, Failure.Cause.INTERNAL);
        } else if (veto != null) {
            records.incident.answersOnly = true;
            records.incident.trouble = veto.words;
            failSafe(context, veto.cause);
        } else if (invalid != null) {
            records.incident.name(invalid);
            failSafe(context, Failure.Cause.OUTPUT);
        } else if (frames != null && !frames.compose(replicas.slot(Integer.numberOfTrailingZeros(holders)))) {
            failSafe(context, Failure.Cause.UNCONFIRMED);
        } else if (times.isLate() && !task.deliverLate()) {
            failSafe(context, Failure.Cause.LATE);
        } else {
            long watchdogFailSafes = status.watchdogFailSafes.get();
            if (state.claim()) {
                commit(quorum);
                actuate(context, outputs, holders, verdict, watchdogFailSafes);
            } else {
                undo(context, false);
            }
        }
    }

    void failSafe(ThreadContext context, Failure.Cause reason) {
        // The state must be reset if it is lost, and only this cause says so.
        Failure.Cause cause = isStateSound() ? reason : Failure.Cause.MEMORY;
        records.troubled();
        times.endNow();
        boolean claimed = state.claim();
        try {
            if (claimed) {
                callFailSafe(context, cause);
                records.ended(context, Verdict.FAIL_SAFE, false, rows[last], log);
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
                if (status.pauseOwed.getAndSet(false)) {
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

    /** Goes on from another process's last job. False if its state cannot be loaded. */
    boolean resume(Handover handover) {
        if (!StateImport.load(replicas, handover.state()) || !sensing.resume(handover)) {
            return false;
        }
        long keptAt = handover.keptAt();
        state.continueAt(handover.nextJob());
        times.continueFrom(keptAt);
        objects.firstInvalid(replicas.verified().image);
        objects.keep(replicas.verified());
        rows[last].set(keptAt < 0 ? -1 : state.number(), Math.max(0, keptAt), replicas.verified().image, objects.image);
        rows[last].publish(status.outputs);
        callbacks.show(rows[last], null);
        return true;
    }

    private @Nullable Veto veto() {
        if (task.protection() == Protection.NONE) {
            return null;
        }
        return replicas.tables.hasChangedConstant() ? Veto.CONSTANT_CHANGED : guard.veto(state.number());
    }

    /** Takes the outputs from a result, and then makes sure that it is still the one that was voted on. */
    private boolean take(int holders, OutputRow outputs) {
        Image result = replicas.replica(Integer.numberOfTrailingZeros(holders)).image();
        int others = holders & (holders - 1);
        try {
            CharSequence found = objects.firstInvalid(result);
            if (found != null || invalid != null) {
                invalid = found;
            }
        } catch (RuntimeException e) {
            if (result.isSound()) {
                throw e;
            }
            return false;
        }
        outputs.set(state.number(), times.startedAt(), result, objects.image);
        boolean bySeal = others == 0 || outputs.hasObjects();
        return bySeal
                ? result.isSound()
                : outputs.hasPlainOf(
                        replicas.replica(Integer.numberOfTrailingZeros(others)).image());
    }

    private boolean isStateSound() {
        try {
            return replicas.repair();
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }

    private boolean mend(int holders) {
        boolean sound = true;
        for (int rest = holders; rest != 0; rest &= rest - 1) {
            sound &= replicas.mendResult(Integer.numberOfTrailingZeros(rest));
        }
        return sound;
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
        last = 1 - last;
        committing = false;
    }

    private void actuate(
            ThreadContext context, OutputRow outputs, int holders, Verdict verdict, long watchdogFailSafes) {
        boolean actuated = false;
        try {
            context.mover.unpinGuest();
            // First, so that a crash may lose this output, but no successor gives it again.
            records.publish();
            int[] origins = objects.keep(replicas.verified(Integer.numberOfTrailingZeros(holders)));
            if (outputs.mend(replicas.repairs)) {
                if (status.linked && outputs.hasObjects()) {
                    outputs.trace(
                            rows[1 - last].mend(replicas.repairs) ? rows[1 - last] : null, origins, objects.count());
                }
                outputs.publish(status.outputs);
                // If the watchdog gave up on actuate, a stale output may since have overwritten what its fail-safe did.
                actuated = callbacks.actuate(outputs, origins, frames == null ? null : frames.frame())
                        && status.watchdogFailSafes.get() == watchdogFailSafes;
            }
        } catch (Throwable e) {
            records.incident.exception = e;
        }
        if (actuated) {
            state.decide(verdict);
            records.count(verdict);
            status.delivered();
        } else {
            records.troubled();
            // The state has advanced, and only this cause says so.
            callFailSafe(context, Failure.Cause.ACTUATOR);
        }
        records.ended(context, actuated ? verdict : Verdict.FAIL_SAFE, true, outputs, log);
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
        status.failSafe(callbacks, rows[last].mend(replicas.repairs) ? rows[last] : null);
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
            status.withdrawOutputsThrough(state.number());
            reset(context);
            if (!lost) {
                records.notice(context, Notice.TASK_RESET, Messages.RESET_AFTER);
            }
        }
        records.publish();
    }

    private void reset(ThreadContext context) {
        committing = true;
        replicas.reset();
        sensing.reset();
        times.startAfresh();
        failuresSinceReset = 0;
        committing = false;
        records.reset(context);
    }
}
