package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.law.Mapping;
import dev.reprise.internal.law.ReplicaPair;
import dev.reprise.internal.recovery.Resolution;

/** Gives a task's job its one verdict: to the actuator with the state committed, or to the fail-safe with it undone. */
final class Delivery {
    final IncidentRecord.Draft incident = new IncidentRecord.Draft();
    final JobRecord record;
    final Port<?> port;

    private final int index;
    private final TaskStatus status;
    private final Task<?> task;
    private final Mapping mapping;
    private final Shared shared;
    private final ReplicaPair pair;
    private final Job job;
    private final boolean twice;

    // What is published, as this thread last wrote it.
    private final long[] outputs;
    private final long[] counts = new long[TaskStatus.COUNTS];

    private final Resolution noRecovery = new Resolution();
    private Resolution resolution = noRecovery;
    private long deadline;
    private int failuresSinceReset;

    /** When the last job that was kept started, or -1 if the next is the first of a series. */
    private long keptAt = -1;

    Delivery(int index, TaskStatus status, Shared shared, ReplicaPair pair) {
        this.index = index;
        this.status = status;
        this.task = status.task;
        this.mapping = status.mapping;
        this.shared = shared;
        this.pair = pair;
        this.job = status.job;
        twice = task.protection() != Protection.NONE;
        port = new Port<>(task, mapping, incident);
        record = new JobRecord(job.inputs, new long[mapping.outputs().words()]);
        outputs = status.outputs.copy();
        noRecovery.clear();
    }

    /** Starts the job that the gate has just opened for. */
    void open(long now, long jobDeadline, long periodNanos) {
        if (status.resetWanted) {
            status.resetWanted = false;
            reset();
        }
        if (status.resumed) {
            status.resumed = false;
            keptAt = -1;
        }
        job.number++;
        job.timeNanos = now;
        job.elapsedNanos = keptAt < 0 ? periodNanos : Math.max(1, now - keptAt);
        deadline = jobDeadline;
    }

    /** The job had an error, and this is what was done about it. */
    void erred(Resolution taken) {
        resolution = taken;
    }

    /** Delivers the image that a replica holds; -1 stands for both. */
    Verdict deliver(int winner, long now) {
        long[] image = pair.replica(Math.max(winner, 0)).image();
        int firstOutput = mapping.layout().firstOutput();
        int invalid = mapping.outputs().firstInvalid(image, firstOutput);
        if (invalid >= 0) {
            incident.signal = firstOutput + invalid;
            return failSafe(Failure.Cause.OUTPUT, now);
        }
        if (now > deadline && !task.deliverLate()) {
            return failSafe(Failure.Cause.LATE, now);
        }
        long watchdogFailSafes = status.watchdogFailSafes.get();
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        commit(winner);
        outputs[TaskStatus.JOB] = job.number;
        outputs[TaskStatus.STARTED_AT] = job.timeNanos;
        System.arraycopy(image, firstOutput, outputs, TaskStatus.OUTPUTS, record.outputs.length);
        status.outputs.write(outputs);
        Verdict verdict = winner < 0 ? Verdict.DELIVERED : Verdict.RECOVERED;
        // If the watchdog gave up on actuate, a stale output may since have overwritten what its fail-safe did.
        if (port.actuate(outputs, TaskStatus.OUTPUTS) && status.watchdogFailSafes.get() == watchdogFailSafes) {
            count(winner < 0 ? TaskStatus.DELIVERED : TaskStatus.RECOVERED, now);
            if (status.failuresInARow.get() != 0) {
                status.failuresInARow.set(0);
            }
        } else {
            verdict = callFailSafe(Failure.Cause.ACTUATOR, now);
        }
        record(verdict, true, now);
        return verdict;
    }

    Verdict failSafe(Failure.Cause cause, long now) {
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        record(callFailSafe(cause, now), false, now);
        return undo(cause == Failure.Cause.MEMORY);
    }

    /** The watchdog has given the job its verdict. */
    private Verdict drop() {
        clearIncident();
        return undo(false);
    }

    private void commit(int winner) {
        if (winner >= 0) {
            pair.commitFrom(winner);
        } else if (twice) {
            pair.commit();
        } else {
            pair.commitFirst();
        }
        keptAt = job.timeNanos;
        failuresSinceReset = 0;
    }

    private Verdict undo(boolean lost) {
        pair.discard(0);
        pair.discard(1);
        if (lost || ++failuresSinceReset == task.resetAfter() || !pair.repair()) {
            reset();
        }
        return Verdict.FAIL_SAFE;
    }

    private void reset() {
        pair.reset();
        keptAt = -1;
        failuresSinceReset = 0;
        shared.recorder.reset(index);
    }

    private Verdict callFailSafe(Failure.Cause cause, long now) {
        count(TaskStatus.FAIL_SAFES, now);
        incident.job = job.number;
        incident.cause = cause;
        status.failSafe(port, outputs);
        return Verdict.FAIL_SAFE;
    }

    private void count(int verdict, long now) {
        counts[verdict]++;
        counts[TaskStatus.LATE] += now > deadline ? 1 : 0;
        counts[TaskStatus.WORST_LATENCY] = Math.max(counts[TaskStatus.WORST_LATENCY], now - job.timeNanos);
        status.counts.write(counts);
    }

    private void record(Verdict verdict, boolean kept, long now) {
        if (shared.recorder.journaling()) {
            record.job = job.number;
            record.timeNanos = job.timeNanos;
            record.elapsedNanos = job.elapsedNanos;
            record.latencyNanos = now - job.timeNanos;
            record.checksum = pair.checksum();
            record.verdict = verdict;
            record.kept = kept;
            record.late = now > deadline;
            System.arraycopy(outputs, TaskStatus.OUTPUTS, record.outputs, 0, record.outputs.length);
            shared.recorder.job(index, record);
        }
        if (verdict != Verdict.DELIVERED) {
            incident.job = job.number;
            incident.timeNanos = now;
            shared.recorder.incident(index, incident, resolution);
            clearIncident();
        }
    }

    private void clearIncident() {
        resolution = noRecovery;
        incident.cause = null;
        incident.exception = null;
        incident.signal = -1;
        incident.answersOnly = false;
    }
}
