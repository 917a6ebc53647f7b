package dev.reprise.internal.job;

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
    final TaskStatus status;
    final long timeoutNanos;

    /** The job that was undecided at the last tick, and for how long it has been. */
    long job = Gate.NONE;

    long waitedNanos;

    /** The pulse during which its fail-safe was last called. */
    long toldAt = -1;

    private final int index;
    private final IncidentRecord.Draft incident = new IncidentRecord.Draft();
    private final RecoveryResult noRecovery = new RecoveryResult();
    private final Port<?> port;
    private final OutputRow outputs;
    private final JobRecord withInputs;
    private final JobRecord withoutInputs;

    /** About when the job that was seized began. */
    private long startedAt;

    Watched(int index, TaskStatus status) {
        this.index = index;
        this.status = status;
        timeoutNanos = status.task.hangTimeout().toNanos();
        port = new Port<>(status.task, status.mapping, incident);
        outputs = new OutputRow(status.mapping);
        withInputs = status.newRecord();
        withoutInputs =
                new JobRecord(new long[withInputs.inputs.length], withInputs.outputs, new Feeds(status.feeds.size()));
        noRecovery.clear();
    }

    /** Its gate has been seized. */
    void seized(Failure.Cause cause, long now) {
        incident.job = job;
        incident.cause = cause;
        incident.timeNanos = now;
        startedAt = now - waitedNanos;
    }

    void failSafe() {
        boolean sound = outputs.read(status.outputs);
        status.watchdogFailSafes.incrementAndGet();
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
}
