package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.Veto;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.ReplicaSet;
import java.util.Objects;

/** Takes each of a task's jobs from its inputs to its one verdict. Whatever is thrown on the way, the job fails safe. */
final class Job {
    /** In place of a deadline: the task's own, from now. */
    static final long OWN_DEADLINE = Long.MIN_VALUE;

    final TaskBinding binding;
    final TaskStatus status;
    final TaskGuard guard;

    private final JobState state;
    private final JobTimes times;
    final Sensing sensing;
    private final SharedWatch shared;
    private final RunLog log;
    private final Pipeline pipeline;
    private final GuardPhase guardPhase;
    private final Recovery recovery;
    final Delivery delivery;
    private final JobRecords records;

    /** Whether the host has begun a job and not asked for its verdict. Closing, on another thread, leaves this alone. */
    private boolean verdictOwed;

    Job(
            TaskBinding binding,
            TaskStatus status,
            TaskGuard guard,
            JobState state,
            JobTimes times,
            Sensing sensing,
            SharedWatch shared,
            RunLog log,
            Pipeline pipeline,
            GuardPhase guardPhase,
            Recovery recovery,
            Delivery delivery,
            JobRecords records) {
        this.binding = binding;
        this.records = records;
        this.status = status;
        this.guard = guard;
        this.state = state;
        this.times = times;
        this.sensing = sensing;
        this.shared = shared;
        this.log = log;
        this.pipeline = pipeline;
        this.guardPhase = guardPhase;
        this.recovery = recovery;
        this.delivery = delivery;
    }

    /**
     * Senses, and runs the first replica unless the task is parallel.
     *
     * @param split whether the host has the thread before {@link #finish}
     */
    void begin(ThreadContext context, long deadline, long recoverBy, boolean split) {
        abandon(context);
        try {
            delivery.refillStore();
            if (status.condition.pauseOwed.get()) {
                delivery.failSafeForPause(context);
            }
            verdictOwed = state.open(status.condition.isPaused());
            if (!verdictOwed) {
                sensing.followTunables(context);
                return;
            }
            delivery.open(context);
            times.start(deadline, recoverBy);
            followPlan(context);
            if (sensing.sense(context, state.number())) {
                context.followThread();
                guardPhase.open();
                if (guard.retryVetoes()) {
                    records.notice(context, Notice.CODE_RELOADED, "");
                }
                pipeline.start(context, state.number(), split);
                state.suspend();
            } else {
                delivery.failSafe(context, sensing.cause());
            }
        } catch (Throwable e) {
            delivery.failAfter(context, e);
        }
    }

    /** Runs the other replicas, votes, recovers if need be, and gives the verdict. */
    Verdict finish(ThreadContext context) {
        verdictOwed = false;
        try {
            if (state.resume()) {
                Outcome outcome = pipeline.finish(context);
                while (outcome != Outcome.TOO_LATE && shared.wantsRerun(context)) {
                    outcome = pipeline.runAgain(context);
                }
                Veto veto = shared.veto();
                if (veto != null) {
                    delivery.failSafe(context, veto);
                } else if (outcome == Outcome.VERIFIED) {
                    keepForScreening(log.quorum());
                    delivery.deliver(context, log.quorum());
                } else if (outcome == Outcome.ERROR) {
                    recovery.recover(context);
                } else {
                    delivery.failSafe(
                            context, outcome == Outcome.TOO_LATE ? Failure.Cause.LATE : Failure.Cause.HARDWARE);
                }
            }
        } catch (Throwable e) {
            delivery.failAfter(context, e);
        }
        // A fault in one of the branches above may have passed the verdict by.
        delivery.failIfUndecided(context);
        return state.collect();
    }

    /** Runs the tests that hold up no output. */
    void afterVerdict(ThreadContext context) {
        guardPhase.afterVerdict(context);
    }

    /** Fails a job that was begun and will not be finished, and forgets a verdict that nobody asked for. */
    void abandon(ThreadContext context) {
        if (state.isUndecided()) {
            try {
                delivery.failSafe(context, Failure.Cause.UNFINISHED);
            } catch (Throwable e) {
                delivery.failAfter(context, e);
            }
        }
        state.collect();
    }

    /** The verdict of a job that closing has failed, or is about to. */
    Verdict finishAfterClosing() {
        Verdict verdict = verdictOwed ? Verdict.FAIL_SAFE : Verdict.SKIPPED;
        verdictOwed = false;
        return verdict;
    }

    boolean owesVerdict() {
        return verdictOwed;
    }

    JobTimes times() {
        return times;
    }

    /** Journals the verified state. */
    void snapshot(ThreadContext context) {
        records.state(context);
    }

    /** The same, if a snapshot has begun since it was last done. */
    void joinSnapshot(ThreadContext context) {
        if (records.owesState(context)) {
            records.state(context);
        }
    }

    void announce(long time) {
        pipeline.announce(time);
    }

    private void keepForScreening(int quorum) {
        if (guard.screens()) {
            ReplicaSet replicas = status.replicas;
            Image result = replicas.replica(Integer.numberOfTrailingZeros(quorum & replicas.all()))
                    .image();
            guard.keepRecent(replicas.store(), status.inputs.first(), result);
        }
    }

    /** Takes up what a plan now wants of the task, for the whole of this job. */
    @SuppressWarnings("ReferenceEquality")
    private void followPlan(ThreadContext context) {
        Assignment before = binding.assignment;
        Assignment wanted = binding.wanted;
        if (wanted != before) {
            binding.assignment = wanted;
            context.follow(wanted);
            String shed = wanted == null ? null : wanted.shed();
            if (!Objects.equals(shed, before == null ? null : before.shed())) {
                records.shed(context, shed);
            }
        }
    }
}
