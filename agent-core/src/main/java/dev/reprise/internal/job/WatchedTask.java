package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.journal.Feeds;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Notice;

/** One task as the watchdog sees it, with all that its fail-safe needs, so that calling that allocates nothing. */
final class WatchedTask {
    /** The longest that a pause waits for the task's own thread to call the fail-safe. */
    private static final long MOST_PAUSE_NANOS = 100_000_000;

    final TaskBinding binding;
    final TaskStatus status;
    final long timeoutNanos;

    /** For how long it has owed the fail-safe of a pause. */
    private long pausedNanos;

    /** The job that was undecided at the last tick, and for how long it has been. */
    long job = Gate.NONE;

    long waitedNanos;

    /** The standstill during which its fail-safe was last called. */
    long toldAt = -1;

    private final int index;
    private final TaskCondition condition;
    private final IncidentRecord.Draft incident = new IncidentRecord.Draft();
    private final RecoveryResult noRecovery = new RecoveryResult();
    private final CallbackInstance<?> callbacks;
    private final OutputRow outputs;
    private final JobRecord withInputs;
    private final JobRecord withoutInputs;

    // How long it has had no job.
    private final long overdueNanos;
    private long lastSensed = Gate.NONE;

    private long quietNanos;
    private boolean toldOfQuiet;

    /** About when the job that was seized began. */
    private long startedAt;

    WatchedTask(TaskBinding binding, TaskStatus status) {
        this.binding = binding;
        index = binding.task;
        condition = status.condition;
        overdueNanos = status.task.period().plus(status.task.hangTimeout()).toNanos();
        this.status = status;
        timeoutNanos = status.task.hangTimeout().toNanos();
        callbacks = new CallbackInstance<>(status.task, status.mapping, incident);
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
        pausedNanos = condition.pauseOwed.get() ? pausedNanos + nanos : 0;
        long now = status.sensed.getAcquire();
        boolean ran = now != lastSensed
                || job != Gate.NONE
                || condition.isPaused()
                || binding.shared.standbyLink().isLeaving()
                || !binding.shared.standbyLink().isActive();
        quietNanos = ran ? 0 : quietNanos + nanos;
        toldOfQuiet &= !ran;
        lastSensed = now;
        boolean overdue = now == Gate.NONE
                ? condition.expected && quietNanos >= Math.max(overdueNanos, StandbyLink.TRANSITION_NANOS)
                : quietNanos >= overdueNanos && isOverdueByPlatform();
        condition.overdue = overdue;
    }

    /** Whether no job has come for long, and its fail-safe has not been told of that. */
    boolean isStarved() {
        return quietNanos >= overdueNanos && !toldOfQuiet;
    }

    /** Seizes the gate for the fail-safe of a pause, if the host has stopped calling {@code run}. A job that is actuating holds no gate, so it looks for that. */
    boolean seizeForPause() {
        long patience = Math.min(2 * status.task.period().toNanos(), MOST_PAUSE_NANOS);
        if (pausedNanos <= patience || !binding.shared.standbyLink().isActive() || !status.gate.seize(Gate.NONE)) {
            return false;
        } else if (binding.lastContext().ownership.runs(index) || !condition.pauseOwed.getAndSet(false)) {
            status.gate.release();
            return false;
        }
        job = Gate.NONE;
        return true;
    }

    /** Seizes the gate for the one fail-safe of a task whose jobs have stopped coming, unless one has just come. */
    boolean seizeIfOverdue() {
        if (!condition.overdue || toldOfQuiet || !status.gate.seize(Gate.NONE)) {
            return false;
        } else if (binding.lastContext().ownership.runs(index) || status.sensed.getAcquire() != lastSensed) {
            status.gate.release();
            return false;
        }
        return true;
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
        condition.countFailure(job, requireNonNull(incident.cause));
        condition.publish();
        status.failSafe(callbacks, sound ? outputs : null);
    }

    void record(Recorder recorder) {
        if (incident.cause == Failure.Cause.PAUSED) {
            return;
        } else if (incident.job != Gate.NONE) {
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
        if (condition.pauseIfDue()) {
            condition.publish();
            recorder.notice(index, Notice.TASK_PAUSED, incident.timeNanos, incident.job, Messages.PAUSE_AFTER);
        }
    }

    /** A simulated clock may stand still while real time passes. */
    private boolean isOverdueByPlatform() {
        long startedLast = status.inputs.first().timeNanos;
        return binding.shared.clock().nowOr(startedLast + overdueNanos) - startedLast >= overdueNanos;
    }
}
