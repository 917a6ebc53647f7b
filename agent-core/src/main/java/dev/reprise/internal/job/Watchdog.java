package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.state.replica.Notice;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls the fail-safe for a job that does not end, for the tasks that wait behind it on its thread, and for a task whose jobs stop coming. It allocates
 * nothing.
 *
 * <p>A fail-safe may block, as on a lock that the stuck thread holds. Another thread may then take over the ticks.
 */
public final class Watchdog {
    private final WatchedTask[] tasks;
    private final ThreadContexts contexts;
    private final Clock clock;
    private final Recorder recorder;

    private long standstills;
    private long latestTime;
    private volatile boolean wary;

    Watchdog(Job[] jobs, ThreadContexts contexts, Clock clock, Recorder recorder) {
        tasks = Stream.of(jobs)
                .map(job -> new WatchedTask(job.binding, job.status))
                .toArray(WatchedTask[]::new);
        this.contexts = contexts;
        this.clock = clock;
        this.recorder = recorder;
    }

    public long shortestTimeoutNanos() {
        return Stream.of(tasks).mapToLong(task -> task.timeoutNanos).min().orElse(0);
    }

    /** Whether something has not moved between the last two ticks. Any thread. */
    public boolean wary() {
        return wary;
    }

    /** @param nanos the time since the last tick for which the JVM was running */
    public void tick(long nanos) {
        observe(nanos);
        for (WatchedTask task = seizeNext(); task != null; task = seizeNext()) {
            try {
                task.failSafe();
                record(task);
            } finally {
                task.status.gate.release();
            }
        }
        showHangs();
    }

    /** Calls a task's fail-safe, if its thread has ended its last job. That is no incident. */
    public void failSafeAtClose(int place) {
        WatchedTask task = tasks[place];
        if (task.binding.lastContext().ownership.isShut() && task.status.gate.seize(Gate.NONE)) {
            try {
                closed(task);
                task.failSafe();
            } finally {
                task.status.gate.release();
            }
        }
    }

    /** Calls the fail-safe of a task that no process will run, during a {@link Halt}. */
    public void failSafeAtHandOver(int place) {
        closed(tasks[place]);
        tasks[place].failSafe();
    }

    /** Records what has happened to a task, or to the agent, outside any job. Any thread. */
    public synchronized void note(int task, Notice notice, @Nullable String name) {
        if (!contexts.closing()) {
            recorder.notice(task, notice, clock.nowOr(latestTime), Gate.NONE, name);
        }
    }

    private synchronized void closed(WatchedTask task) {
        task.job = Gate.NONE;
        seized(task, Failure.Cause.CLOSED, task.binding.lastContext());
    }

    private synchronized void observe(long nanos) {
        boolean waiting = false;
        boolean hung = false;
        for (ThreadContext context : contexts.all()) {
            WatchdogState watch = context.watch;
            long now = context.ownership.pulse();
            boolean still = now >= 0 && now == watch.pulse;
            watch.stuckNanos = still ? watch.stuckNanos + nanos : 0;
            watch.standstill = still ? watch.standstill : ++standstills;
            watch.pulse = now;
            waiting |= watch.stuckNanos > 0 && !hasHung(watch);
            hung |= hasHung(watch);
        }
        for (WatchedTask task : tasks) {
            task.observe(nanos);
            waiting |= task.waitedNanos > 0 && !(hung && hasHung(task.binding.lastContext().watch));
        }
        wary = waiting;
    }

    private boolean hasHung(WatchdogState watch) {
        return watch.stuckNanos >= tasks[watch.task()].timeoutNanos;
    }

    private synchronized void showHangs() {
        boolean stuck = false;
        for (ThreadContext context : contexts.all()) {
            if (hasHung(context.watch) && !context.watch.hung) {
                context.watch.onHang.run();
            }
            context.watch.hung = hasHung(context.watch);
            stuck |= context.watch.hung;
        }
        contexts.showStuck(stuck);
    }

    /** The next task whose fail-safe is due, with its gate seized: the jobs that hung, and then those behind them. */
    private synchronized @Nullable WatchedTask seizeNext() {
        for (WatchedTask task : tasks) {
            ThreadContext context = task.binding.lastContext();
            boolean running = context.watch.task() == task.binding.task && standsStill(context);
            long waited = Math.max(task.waitedNanos, running ? context.watch.stuckNanos : 0);
            if (task.job != Gate.NONE && waited >= task.timeoutNanos && task.status.gate.seize(task.job)) {
                return seized(task, Failure.Cause.HANG, context);
            } else if (task.seizeForPause()) {
                return seized(task, Failure.Cause.PAUSED, context);
            } else if (!contexts.closing() && context.watch.stuckNanos == 0 && task.seizeIfOverdue()) {
                return seized(task, Failure.Cause.OVERDUE, context);
            }
        }
        for (ThreadContext context : contexts.all()) {
            for (int i = 0; i < tasks.length && context.watch.stuckNanos > 0; i++) {
                if (waitsBehind(tasks[i], context) && seizeWhileStuck(tasks[i], context)) {
                    return seized(tasks[i], Failure.Cause.BLOCKED, context);
                }
            }
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean waitsBehind(WatchedTask task, ThreadContext context) {
        WatchdogState watch = context.watch;
        if (task.toldAt == watch.standstill || (task.job == Gate.NONE && task.status.condition.isPaused())) {
            return false;
        } else if (task.binding.lastContext() == context) {
            // A task waits no longer for a slow one than it would for itself.
            return watch.stuckNanos >= task.timeoutNanos || hasHung(watch);
        }
        // A host that passes its tasks from thread to thread may have meant the stuck one to run this next.
        return task.binding.wanders() && task.isStarved() && hasHung(watch);
    }

    /** Earlier fail-safes may have taken long, and a task with no job may have run many since it was seen to wait. */
    private static boolean seizeWhileStuck(WatchedTask task, ThreadContext context) {
        if (!standsStill(context) || !task.status.gate.seize(task.job)) {
            return false;
        } else if (task.job == Gate.NONE && !standsStill(context)) {
            task.status.gate.release();
            return false;
        }
        return true;
    }

    private static boolean standsStill(ThreadContext context) {
        return context.ownership.pulse() == context.watch.pulse;
    }

    private WatchedTask seized(WatchedTask task, Failure.Cause cause, ThreadContext context) {
        latestTime = clock.nowOr(latestTime);
        task.toldAt = context.watch.standstill;
        task.seized(cause, latestTime);
        return task;
    }

    private synchronized void record(WatchedTask task) {
        task.record(recorder);
    }
}
