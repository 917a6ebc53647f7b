package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.state.image.Image;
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
    private final Sensing sensing;
    private final Runs runs;
    private final Recovery recovery;
    private final Delivery delivery;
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
            Runs runs,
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
        this.runs = runs;
        this.recovery = recovery;
        this.delivery = delivery;
    }

    /**
     * Senses, and runs the first replica unless the task is parallel.
     *
     * @param split whether the host has the thread before {@link #finish}
     */
    void begin(long deadline, long recoverBy, boolean split) {
        abandon();
        try {
            if (status.pauseOwed.get()) {
                delivery.failSafeForPause();
            }
            verdictOwed = state.open(status.isPaused());
            if (!verdictOwed) {
                return;
            }
            delivery.open();
            times.start(deadline, recoverBy);
            followPlan();
            if (sensing.sense(state.number())) {
                binding.context().followThread();
                runs.start(state.number(), split);
                state.suspend();
            } else {
                delivery.failSafe(sensing.cause());
            }
        } catch (Throwable e) {
            delivery.failAfter(e);
        }
    }

    /** Runs the other replicas, votes, recovers if need be, and gives the verdict. */
    Verdict finish() {
        verdictOwed = false;
        try {
            if (state.resume()) {
                int quorum = runs.vote(state.number());
                if (quorum == Vote.NO_QUORUM) {
                    recovery.recover();
                } else if (quorum == Runs.TOO_LATE) {
                    delivery.failSafe(Failure.Cause.LATE);
                } else if (quorum == Runs.SHARED_FAULT) {
                    delivery.failSafe(Failure.Cause.HARDWARE);
                } else {
                    keepForScreening(quorum);
                    delivery.deliver(quorum);
                }
            }
        } catch (Throwable e) {
            delivery.failAfter(e);
        }
        // A fault in one of the branches above may have passed the verdict by.
        delivery.failIfUndecided();
        return state.collect();
    }

    /** Runs the tests that hold up no output. */
    void afterVerdict() {
        runs.afterVerdict();
    }

    /** Fails a job that was begun and will not be finished, and forgets a verdict that nobody asked for. */
    void abandon() {
        if (state.isUndecided()) {
            try {
                delivery.failSafe(Failure.Cause.UNFINISHED);
            } catch (Throwable e) {
                delivery.failAfter(e);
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

    JobTimes times() {
        return times;
    }

    /** Goes on from another process's last job. False if its state cannot be loaded. */
    boolean resume(Handover handover) {
        return delivery.resume(handover);
    }

    /** Journals the verified state. */
    void snapshot() {
        records.state();
    }

    /** The same, if a snapshot has begun since it was last done. */
    void joinSnapshot() {
        if (records.owesState()) {
            records.state();
        }
    }

    void announce(long time) {
        runs.announce(time);
    }

    private void keepForScreening(int quorum) {
        if (guard.screens()) {
            ReplicaSet replicas = status.replicas;
            Image result = replicas.replica(Integer.numberOfTrailingZeros(quorum & replicas.all()))
                    .image();
            guard.keepRecent(replicas.verified().image, status.inputs.first(), result.sealed);
        }
    }

    /** Takes up what a plan now wants of the task, for the whole of this job. */
    @SuppressWarnings("ReferenceEquality")
    private void followPlan() {
        Assignment before = binding.assignment;
        Assignment wanted = binding.wanted;
        if (wanted != before) {
            binding.assignment = wanted;
            binding.context().follow(wanted);
            String shed = wanted == null ? null : wanted.shed();
            if (!Objects.equals(shed, before == null ? null : before.shed())) {
                records.shed(shed);
            }
        }
    }
}
