package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Mapping;
import dev.reprise.internal.replica.Notice;
import dev.reprise.internal.replica.ObjectOutputs;
import dev.reprise.internal.replica.Replicas;

/** Gives a task's job its one verdict: to the actuator with the state committed, or to the fail-safe with it undone. */
final class Delivery {
    final IncidentRecord.Draft incident = new IncidentRecord.Draft();
    final JobRecord record;
    final Sensing sensing;
    private final Port<?> port;

    private final int index;
    private final TaskStatus status;
    private final Task<?> task;
    private final ObjectOutputs objects;
    private final Shared shared;
    private final Replicas pair;
    private final JobInputs job;
    private final boolean twice;

    // What is published, as this thread last wrote it.
    private final OutputRow outputs;
    private final long[] counts = new long[TaskStatus.COUNTS];

    private final RecoveryResult noRecovery = new RecoveryResult();
    private RecoveryResult resolution = noRecovery;
    private long deadline;
    private int failuresSinceReset;

    /** When the last job that was kept started, or -1 if the next is the first of a series. */
    private long keptAt = -1;

    Delivery(int index, TaskStatus status, Shared shared, Replicas pair) {
        this.index = index;
        this.status = status;
        this.task = status.task;
        Mapping mapping = status.mapping;
        this.shared = shared;
        this.pair = pair;
        this.job = status.job;
        twice = task.protection() != Protection.NONE;
        port = new Port<>(task, mapping, incident);
        record = new JobRecord(job.inputs, new long[mapping.outputs().words()]);
        outputs = new OutputRow(mapping).read(status.outputs);
        objects = new ObjectOutputs(mapping.layout());
        port.show(outputs, null);
        objects.firstInvalid(pair.initial().image);
        objects.keep(pair.initial());
        sensing = new Sensing(index, mapping, port, incident, shared.recorder);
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
    void erred(RecoveryResult taken) {
        resolution = taken;
    }

    /** Delivers the image that a replica holds; -1 stands for both. */
    Verdict deliver(int winner, long now) {
        Image image = pair.replica(Math.max(winner, 0)).image();
        CharSequence invalid = objects.firstInvalid(image);
        if (invalid != null) {
            incident.name(invalid);
            return failSafe(Failure.Cause.OUTPUT, now);
        }
        if (now > deadline && !task.deliverLate()) {
            return failSafe(Failure.Cause.LATE, now);
        }
        long watchdogFailSafes = status.watchdogFailSafes.get();
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        outputs.set(job.number, job.timeNanos, image, objects.image);
        commit(winner);
        outputs.publish(status.outputs);
        Verdict verdict = winner < 0 ? Verdict.DELIVERED : Verdict.RECOVERED;
        // If the watchdog gave up on actuate, a stale output may since have overwritten what its fail-safe did.
        if (port.actuate(outputs, objects.keep(pair.verified()))
                && status.watchdogFailSafes.get() == watchdogFailSafes) {
            count(winner < 0 ? TaskStatus.DELIVERED : TaskStatus.RECOVERED, now);
            if (status.failuresInARow.get() != 0) {
                status.failuresInARow.set(0);
            }
        } else {
            verdict = callFailSafe(Failure.Cause.ACTUATOR, now);
        }
        record(verdict, true, now);
        if (pair.tables.any()) {
            scrub(now);
        }
        return verdict;
    }

    Verdict failSafe(Failure.Cause cause, long now) {
        if (!status.gate.decide(job.number)) {
            return drop();
        }
        record(callFailSafe(cause, now), false, now);
        tellOfTables(now);
        return undo(cause == Failure.Cause.MEMORY);
    }

    /** Replay must take up a state that a table has joined, so it follows the notice at once. */
    private void scrub(long now) {
        tellOfTables(now);
        boolean joined = pair.scrub();
        tellOfTables(now);
        if (joined && shared.recorder.journaling()) {
            shared.recorder.state(index, job.number + 1, pair.verified().image);
        }
    }

    private void tellOfTables(long now) {
        Notice found = pair.tables.found;
        if (found != null) {
            pair.tables.found = null;
            shared.recorder.notice(index, found, now, job.number, pair.tables.name);
        }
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
        sensing.reader.kept();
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
        sensing.reader.reset();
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
            record.takeObjects(job);
            outputs.copyTo(record);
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
        incident.input = -1;
        incident.path.setLength(0);
        incident.trouble = null;
        incident.answersOnly = false;
    }
}
