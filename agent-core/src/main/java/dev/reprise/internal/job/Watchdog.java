package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.replica.JobInputs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Calls the fail-safe for a job that does not end, and for the tasks that wait behind it. It counts only the ticks that
 * it was awake for, so a pause of the whole JVM or machine is no hang.
 *
 * <p>A fail-safe may block, as on a lock that the stuck thread holds. Another thread may then take over the ticks.
 */
public final class Watchdog {
    private static final long LEAST_TICK_NANOS = 250_000;
    private static final long MOST_TICK_NANOS = 50_000_000;

    private final List<Watched> tasks = new ArrayList<>();
    private final Entry entry;
    private final Machine machine;
    private final Recorder recorder;
    private final IntSupplier runningTask;
    private final RecoveryResult noRecovery = new RecoveryResult();
    private long pulse = -1;
    private long stuckNanos;
    private @Nullable Watched blocking;
    private volatile boolean stuck;

    private static final class Watched {
        final int index;
        final TaskStatus status;
        final IncidentRecord.Draft incident = new IncidentRecord.Draft();
        final Port<?> port;
        final OutputRow outputs;
        final long timeoutNanos;
        long job = Gate.NONE;
        long waitedNanos;

        /** About when the job that was seized began. */
        long startedAt;

        /** The pulse during which its fail-safe was last called. */
        long toldAt = -1;

        Watched(int index, TaskStatus status) {
            this.index = index;
            this.status = status;
            port = new Port<>(status.task, status.mapping, incident);
            outputs = new OutputRow(status.mapping);
            timeoutNanos = status.task.hangTimeout().toNanos();
        }
    }

    /** @param runningTask the task that the thread inside the agent is running, or last ran */
    Watchdog(List<TaskStatus> statuses, Entry entry, Machine machine, Recorder recorder, IntSupplier runningTask) {
        statuses.forEach(status -> tasks.add(new Watched(tasks.size(), status)));
        this.entry = entry;
        this.machine = machine;
        this.recorder = recorder;
        this.runningTask = runningTask;
        noRecovery.clear();
    }

    /** How often to tick, so that a hang is caught within a quarter more than its timeout. */
    public long tickNanos() {
        long shortest =
                tasks.stream().mapToLong(task -> task.timeoutNanos).min().orElse(0);
        return Math.max(LEAST_TICK_NANOS, Math.min(MOST_TICK_NANOS, shortest / 8));
    }

    /** Whether the task's thread was stuck inside the agent at the last tick. Any thread. */
    public boolean stuck() {
        return stuck;
    }

    public void tick(long nanos) {
        boolean blocked = observe(nanos);
        for (Watched task = seizeNext(); task != null; task = seizeNext()) {
            OutputRow outputs = task.outputs.read(task.status.outputs);
            task.status.watchdogFailSafes.incrementAndGet();
            task.status.failSafe(task.port, outputs);
            record(task, outputs);
            task.status.gate.release();
        }
        stuck = blocked;
    }

    /** Returns whether the task's thread is stuck. */
    private synchronized boolean observe(long nanos) {
        long now = entry.pulse();
        stuckNanos = now >= 0 && now == pulse ? stuckNanos + nanos : 0;
        pulse = now;
        Watched running = tasks.get(runningTask.getAsInt());
        blocking = stuckNanos >= running.timeoutNanos ? running : null;
        for (Watched task : tasks) {
            long job = task.status.gate.undecided();
            task.waitedNanos = job != Gate.NONE && job == task.job ? task.waitedNanos + nanos : 0;
            task.job = job;
        }
        return blocking != null;
    }

    /** The next task whose fail-safe is due, with its gate seized: the jobs that hung, and then those behind them. */
    private synchronized @Nullable Watched seizeNext() {
        for (int i = 0; i < tasks.size(); i++) {
            Watched task = tasks.get(i);
            boolean hung = task.job != Gate.NONE && (task.waitedNanos >= task.timeoutNanos || task.equals(blocking));
            if (hung && seize(task, Failure.Cause.HANG)) {
                return task;
            }
        }
        for (int i = 0; i < tasks.size() && blocking != null; i++) {
            Watched task = tasks.get(i);
            boolean waiting = task.toldAt != pulse && (task.job != Gate.NONE || !task.status.paused);
            if (waiting && seize(task, Failure.Cause.BLOCKED)) {
                return task;
            }
        }
        return null;
    }

    private boolean seize(Watched task, Failure.Cause cause) {
        if (!task.status.gate.seize(task.job)) {
            return false;
        }
        task.toldAt = pulse;
        task.incident.job = task.job;
        task.incident.cause = cause;
        task.incident.timeNanos = machine.now();
        task.startedAt = task.incident.timeNanos - task.waitedNanos;
        return true;
    }

    private synchronized void record(Watched task, OutputRow outputs) {
        IncidentRecord.Draft incident = task.incident;
        if (incident.job != Gate.NONE) {
            JobInputs job = task.status.job;
            boolean sensed = task.status.sensed.getAcquire() == incident.job;
            JobRecord record = new JobRecord(
                    sensed ? job.inputs : new long[job.inputs.length],
                    new long[task.status.mapping.outputs().words()]);
            outputs.copyTo(record);
            if (sensed) {
                record.takeObjects(job);
            }
            record.job = incident.job;
            record.timeNanos = sensed ? job.timeNanos : task.startedAt;
            record.elapsedNanos = sensed ? job.elapsedNanos : 0;
            record.latencyNanos = incident.timeNanos - record.timeNanos;
            record.verdict = Verdict.FAIL_SAFE;
            record.abandoned = true;
            record.inputsMissing = !sensed;
            recorder.job(task.index, record);
        }
        recorder.incident(task.index, incident, noRecovery);
    }
}
