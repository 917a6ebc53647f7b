package dev.reprise.internal.agent;

import dev.reprise.Failure;
import dev.reprise.Verdict;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.Resolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * Calls the fail-safe for a job that does not end, and for the tasks that wait behind it. It counts only the ticks that
 * it was awake for, so a pause of the whole JVM or machine is no hang.
 */
final class Watchdog {
    private static final long LEAST_TICK_NANOS = 250_000;
    private static final long MOST_TICK_NANOS = 50_000_000;

    private final List<Watched> tasks = new ArrayList<>();
    private final Entry entry;
    private final Machine machine;
    private final Recorder recorder;
    private final IntSupplier runningTask;
    private final Resolution noRecovery = new Resolution();
    private long pulse = -1;
    private long stuckNanos;
    private volatile boolean stuck;

    private static final class Watched {
        final TaskStatus status;
        final IncidentRecord.Draft incident = new IncidentRecord.Draft();
        final Port<?> port;
        final long timeoutNanos;
        long job = Gate.NONE;
        long waitedNanos;

        /** The pulse during which its fail-safe was last called. */
        long toldAt = -1;

        Watched(TaskStatus status) {
            this.status = status;
            port = new Port<>(status.task, status.mapping, incident);
            timeoutNanos = status.task.hangTimeout().toNanos();
        }
    }

    /** @param runningTask the task that the thread inside the agent is running, or last ran */
    Watchdog(List<TaskStatus> statuses, Entry entry, Machine machine, Recorder recorder, IntSupplier runningTask) {
        statuses.forEach(status -> tasks.add(new Watched(status)));
        this.entry = entry;
        this.machine = machine;
        this.recorder = recorder;
        this.runningTask = runningTask;
        noRecovery.clear();
    }

    /** How often to tick, so that a hang is caught within a quarter more than its timeout. */
    long tickNanos() {
        long shortest =
                tasks.stream().mapToLong(task -> task.timeoutNanos).min().orElse(0);
        return Math.max(LEAST_TICK_NANOS, Math.min(MOST_TICK_NANOS, shortest / 8));
    }

    /** Whether the task's thread was stuck inside the agent at the last tick. Any thread. */
    boolean stuck() {
        return stuck;
    }

    void tick(long nanos) {
        long now = entry.pulse();
        stuckNanos = now >= 0 && now == pulse ? stuckNanos + nanos : 0;
        pulse = now;
        Watched running = tasks.get(runningTask.getAsInt());
        boolean blocked = stuckNanos >= running.timeoutNanos;
        for (int i = 0; i < tasks.size(); i++) {
            Watched task = tasks.get(i);
            long job = task.status.gate.undecided();
            task.waitedNanos = job != Gate.NONE && job == task.job ? task.waitedNanos + nanos : 0;
            task.job = job;
            if (task.waitedNanos >= task.timeoutNanos || (blocked && job != Gate.NONE && task.equals(running))) {
                failSafe(i, job, Failure.Cause.HANG);
            }
        }
        for (int i = 0; i < tasks.size() && blocked; i++) {
            Watched task = tasks.get(i);
            if (task.toldAt != pulse && (task.job != Gate.NONE || !task.status.paused)) {
                failSafe(i, task.job, Failure.Cause.BLOCKED);
            }
        }
        stuck = blocked;
    }

    private void failSafe(int index, long job, Failure.Cause cause) {
        Watched task = tasks.get(index);
        if (!task.status.gate.seize(job)) {
            return;
        }
        task.toldAt = pulse;
        long[] words = task.status.read();
        IncidentRecord.Draft incident = task.incident;
        incident.job = job;
        incident.cause = cause;

        incident.timeNanos = machine.now();
        task.status.failSafe(task.port, words);
        if (job != Gate.NONE) {
            JobRecord record = new JobRecord(
                    new long[task.status.mapping.inputs().words()],
                    Arrays.copyOfRange(words, TaskStatus.OUTPUTS, words.length));
            record.job = job;
            record.timeNanos = incident.timeNanos - task.waitedNanos;
            record.latencyNanos = task.waitedNanos;
            record.verdict = Verdict.FAIL_SAFE;
            record.abandoned = true;
            recorder.job(index, record);
        }
        recorder.incident(index, incident, noRecovery);
        task.status.gate.release();
    }
}
