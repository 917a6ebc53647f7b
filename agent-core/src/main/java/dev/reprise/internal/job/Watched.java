package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.journal.Feeds;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.replica.JobInputs;

/** One task as the watchdog sees it, with all that its fail-safe needs, so that calling that allocates nothing. */
final class Watched {
    final Posting posting;
    final TaskStatus status;
    final long timeoutNanos;

    /** The job that was undecided at the last tick, and for how long it has been. */
    long job = Gate.NONE;

    long waitedNanos;

    /** The standstill during which its fail-safe was last called. */
    long toldAt = -1;

    private final int index;
    private final IncidentRecord.Draft incident = new IncidentRecord.Draft();
    private final RecoveryResult noRecovery = new RecoveryResult();
    private final Port<?> port;
    private final OutputRow outputs;
    private final JobRecord withInputs;
    private final JobRecord withoutInputs;

    // How long it has had no job, by the counts that a job would change.
    private final long starvedNanos;
    private long lastSensed = Gate.NONE;
    private long lastFailures;
    private long quietNanos;
    private boolean toldOfQuiet;

    /** About when the job that was seized began. */
    private long startedAt;

    Watched(Posting posting, TaskStatus status) {
        this.posting = posting;
        index = posting.task;
        starvedNanos = Math.max(
                status.task.hangTimeout().toNanos(), 2 * status.task.period().toNanos());
        this.status = status;
        timeoutNanos = status.task.hangTimeout().toNanos();
        port = new Port<>(status.task, status.mapping, incident);
        outputs = new OutputRow(status.mapping);
        withInputs = status.newRecord();
        withoutInputs =
                new JobRecord(new long[withInputs.inputs.length], withInputs.outputs, new Feeds(status.feeds.size()));
        noRecovery.clear();
    }

    /** @param nanos since the last tick */
    void observe(long nanos) {
        long undecided = status.gate.undecided();
        waitedNanos = undecided != Gate.NONE && undecided == job ? waitedNanos + nanos : 0;
        job = undecided;
        long now = status.sensed.getAcquire();
        boolean ran = now != lastSensed || job != Gate.NONE || ownFailures() != lastFailures;
        quietNanos = ran ? 0 : quietNanos + nanos;
        toldOfQuiet &= !ran;
        lastSensed = now;
        lastFailures = ownFailures();
    }

    /** Whether no job has come for long, and its fail-safe has not been told of that. */
    boolean isStarved() {
        return quietNanos >= starvedNanos && !toldOfQuiet;
    }

    /** Its gate has been seized. */
    void seized(Failure.Cause cause, long now) {
        toldOfQuiet = true;
        incident.job = job;
        incident.cause = cause;
        incident.timeNanos = now;
        startedAt = now - waitedNanos;
    }

    void failSafe() {
        boolean sound = outputs.read(status.outputs);
        status.watchdogFailSafes.incrementAndGet();
        status.counts.failSafe(requireNonNull(incident.cause));
        status.failSafe(port, sound ? outputs : null);
    }

    void record(Recorder recorder) {
        if (incident.job != Gate.NONE) {
            JobInputs inputs = status.inputs.first();
            boolean sensed = status.sensed.getAcquire() == incident.job;
            JobRecord record = sensed ? withInputs : withoutInputs;
            outputs.copyTo(record);
            if (sensed) {
                record.takeInputs(inputs);
            }
            record.job = incident.job;
            record.timeNanos = sensed ? inputs.timeNanos : startedAt;
            record.latencyNanos = incident.timeNanos - record.timeNanos;
            record.verdict = Verdict.FAIL_SAFE;
            record.abandoned = true;
            record.inputsMissing = !sensed;
            recorder.job(index, record);
        }
        recorder.incident(index, incident, noRecovery);
    }

    /** It changes with each fail-safe that the task's thread calls, and with none of the watchdog's. */
    private long ownFailures() {
        return status.failuresInARow() - status.watchdogFailSafes.get();
    }
}
