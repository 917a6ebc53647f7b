package dev.reprise.internal.agent;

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
    private final Shop shop;
    private final ReplicaPair pair;
    private final Job job;
    private final boolean twice;

    /** What is published, as this thread last wrote it. */
    private final long[] words;

    private final Resolution noRecovery = new Resolution();
    private Resolution resolution = noRecovery;
    private long deadline;
    private int failuresSinceReset;

    /** When the last job that was kept started, or -1 if the next is the first of a series. */
    private long keptAt = -1;

    Delivery(int index, TaskStatus status, Shop shop, ReplicaPair pair, Job job) {
        this.index = index;
        this.status = status;
        this.task = status.task;
        this.mapping = status.mapping;
        this.shop = shop;
        this.pair = pair;
        this.job = job;
        twice = task.protection() != Protection.NONE;
        port = new Port<>(task, mapping, incident);
        record = new JobRecord(job.inputs, new long[mapping.outputs().words()]);
        words = status.read();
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

    long deadline() {
        return deadline;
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
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        commit(winner);
        Verdict verdict = winner < 0 ? Verdict.DELIVERED : Verdict.RECOVERED;
        int count = winner < 0 ? TaskStatus.DELIVERED : TaskStatus.RECOVERED;
        words[TaskStatus.JOB] = job.number;
        words[TaskStatus.STARTED_AT] = job.timeNanos;
        words[count]++;
        System.arraycopy(image, firstOutput, words, TaskStatus.OUTPUTS, record.outputs.length);
        publish(now);
        if (!port.actuate(words, TaskStatus.OUTPUTS)) {
            words[count]--;
            status.published.write(words);
            verdict = callFailSafe(Failure.Cause.ACTUATOR);
        } else if (status.failuresInARow.get() != 0) {
            status.failuresInARow.set(0);
        }
        record(verdict, true, now);
        return verdict;
    }

    Verdict failSafe(Failure.Cause cause, long now) {
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        publish(now);
        record(callFailSafe(cause), false, now);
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
        if (lost || ++failuresSinceReset == task.resetAfter() || !pair.undo(0) || (twice && !pair.undo(1))) {
            reset();
        }
        return Verdict.FAIL_SAFE;
    }

    private void reset() {
        pair.reset();
        keptAt = -1;
        failuresSinceReset = 0;
        shop.recorder.reset(index);
    }

    private Verdict callFailSafe(Failure.Cause cause) {
        incident.job = job.number;
        incident.cause = cause;
        status.failSafe(port, words);
        return Verdict.FAIL_SAFE;
    }

    private void publish(long now) {
        words[TaskStatus.LATE] += now > deadline ? 1 : 0;
        words[TaskStatus.WORST_LATENCY] = Math.max(words[TaskStatus.WORST_LATENCY], now - job.timeNanos);
        status.published.write(words);
    }

    private void record(Verdict verdict, boolean kept, long now) {
        if (shop.recorder.journaling()) {
            record.job = job.number;
            record.timeNanos = job.timeNanos;
            record.elapsedNanos = job.elapsedNanos;
            record.latencyNanos = now - job.timeNanos;
            record.checksum = pair.checksum();
            record.verdict = verdict;
            record.kept = kept;
            record.late = now > deadline;
            System.arraycopy(words, TaskStatus.OUTPUTS, record.outputs, 0, record.outputs.length);
            shop.recorder.job(index, record);
        }
        if (verdict != Verdict.DELIVERED) {
            incident.job = job.number;
            incident.timeNanos = now;
            shop.recorder.incident(index, incident, resolution);
            clearIncident();
        }
    }

    private void clearIncident() {
        resolution = noRecovery;
        incident.cause = null;
        incident.exception = null;
        incident.signal = -1;
    }
}
