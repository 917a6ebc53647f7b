package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.internal.handoff.Entry;
import dev.reprise.internal.handoff.Gate;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.lane.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls the fail-safe for a job that does not end, and for the tasks that wait behind it. It allocates nothing.
 *
 * <p>A fail-safe may block, as on a lock that the stuck thread holds. Another thread may then take over the ticks.
 */
public final class Watchdog {
    private final Watched[] tasks;
    private final Entry entry;
    private final Clock clock;
    private final Recorder recorder;
    private final IntSupplier runningTask;

    // What the last tick saw of the task's thread.
    private long pulse = -1;
    private long stuckNanos;
    private int running;
    private long latestTime;

    private volatile boolean stuck;
    private volatile boolean wary;

    /** @param runningTask the task that the thread inside the agent is running, or last ran */
    Watchdog(List<TaskStatus> statuses, Entry entry, Clock clock, Recorder recorder, IntSupplier runningTask) {
        tasks = new Watched[statuses.size()];
        Arrays.setAll(tasks, index -> new Watched(index, statuses.get(index)));
        this.entry = entry;
        this.clock = clock;
        this.recorder = recorder;
        this.runningTask = runningTask;
    }

    public long shortestTimeoutNanos() {
        return Stream.of(tasks).mapToLong(task -> task.timeoutNanos).min().orElse(0);
    }

    /** Whether the task's thread was stuck inside the agent at the last tick. Any thread. */
    public boolean stuck() {
        return stuck;
    }

    /** Whether something has not moved between the last two ticks. Any thread. */
    public boolean wary() {
        return wary;
    }

    /** @param nanos the time since the last tick for which the JVM was running */
    public void tick(long nanos) {
        boolean hung = observe(nanos);
        for (Watched task = seizeNext(); task != null; task = seizeNext()) {
            try {
                task.failSafe();
                record(task);
            } finally {
                task.status.gate.release();
            }
        }
        stuck = hung;
    }

    /** Calls each task's fail-safe once the last job has ended. That is no incident. */
    public void failSafeAtClose() {
        for (Watched task : tasks) {
            if (task.status.gate.seize(Gate.NONE)) {
                try {
                    closed(task);
                    task.failSafe();
                } finally {
                    task.status.gate.release();
                }
            }
        }
    }

    private synchronized void closed(Watched task) {
        task.job = Gate.NONE;
        seized(task, Failure.Cause.CLOSED);
    }

    /** Returns whether the task's thread has been stuck for its task's whole timeout. */
    private synchronized boolean observe(long nanos) {
        long now = entry.pulse();
        stuckNanos = now >= 0 && now == pulse ? stuckNanos + nanos : 0;
        pulse = now;
        running = runningTask.getAsInt();
        boolean waiting = stuckNanos > 0;
        for (Watched task : tasks) {
            long job = task.status.gate.undecided();
            task.waitedNanos = job != Gate.NONE && job == task.job ? task.waitedNanos + nanos : 0;
            task.job = job;
            waiting |= task.waitedNanos > 0;
        }
        boolean hung = stuckNanos >= tasks[running].timeoutNanos;
        wary = waiting && !hung;
        return hung;
    }

    /** The next task whose fail-safe is due, with its gate seized: the jobs that hung, and then those behind them. */
    private synchronized @Nullable Watched seizeNext() {
        for (int i = 0; i < tasks.length; i++) {
            Watched task = tasks[i];
            long waited = Math.max(task.waitedNanos, i == running && entry.pulse() == pulse ? stuckNanos : 0);
            if (task.job != Gate.NONE && waited >= task.timeoutNanos && task.status.gate.seize(task.job)) {
                return seized(task, Failure.Cause.HANG);
            }
        }
        for (Watched task : tasks) {
            // A task waits no longer for a slow one than it would for itself.
            boolean due = stuckNanos >= Math.min(task.timeoutNanos, tasks[running].timeoutNanos);
            boolean waiting = task.toldAt != pulse && (task.job != Gate.NONE || !task.status.paused);
            if (due && waiting && seizeWhileStuck(task)) {
                return seized(task, Failure.Cause.BLOCKED);
            }
        }
        return null;
    }

    /** Earlier fail-safes may have taken long, and a task with no job may have run many since it was seen to wait. */
    private boolean seizeWhileStuck(Watched task) {
        if (entry.pulse() != pulse || !task.status.gate.seize(task.job)) {
            return false;
        } else if (task.job == Gate.NONE && entry.pulse() != pulse) {
            task.status.gate.release();
            return false;
        }
        return true;
    }

    private Watched seized(Watched task, Failure.Cause cause) {
        latestTime = clock.nowOr(latestTime);
        task.toldAt = pulse;
        task.seized(cause, latestTime);
        return task;
    }

    private synchronized void record(Watched task) {
        task.record(recorder);
    }
}
