package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.internal.base.concurrent.Gate;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.state.replica.Notice;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls the fail-safe for a job that does not end, and for the tasks that wait behind it on its thread. It allocates
 * nothing.
 *
 * <p>A fail-safe may block, as on a lock that the stuck thread holds. Another thread may then take over the ticks.
 */
public final class Watchdog {
    private final Watched[] tasks;
    private final Stations stations;
    private final Clock clock;
    private final Recorder recorder;

    private long standstills;
    private long latestTime;
    private volatile boolean wary;

    Watchdog(Job[] jobs, Stations stations, Clock clock, Recorder recorder) {
        tasks = Stream.of(jobs).map(job -> new Watched(job.posting, job.status)).toArray(Watched[]::new);
        this.stations = stations;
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
        for (Watched task = seizeNext(); task != null; task = seizeNext()) {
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
        Watched task = tasks[place];
        if (task.posting.lastStation().entry.isShut() && task.status.gate.seize(Gate.NONE)) {
            try {
                closed(task);
                task.failSafe();
            } finally {
                task.status.gate.release();
            }
        }
    }

    /** Records what an operator has done to a task. Any thread. */
    public synchronized void note(TaskStatus status, Notice notice) {
        for (Watched task : tasks) {
            if (task.status.equals(status) && !stations.closing()) {
                recorder.notice(task.posting.task, notice, clock.nowOr(latestTime), Gate.NONE, null);
            }
        }
    }

    private synchronized void closed(Watched task) {
        task.job = Gate.NONE;
        seized(task, Failure.Cause.CLOSED, task.posting.lastStation());
    }

    private synchronized void observe(long nanos) {
        boolean waiting = false;
        boolean hung = false;
        for (Station station : stations.all()) {
            Vigil vigil = station.vigil;
            long now = station.entry.pulse();
            boolean still = now >= 0 && now == vigil.pulse;
            vigil.stuckNanos = still ? vigil.stuckNanos + nanos : 0;
            vigil.standstill = still ? vigil.standstill : ++standstills;
            vigil.pulse = now;
            waiting |= vigil.stuckNanos > 0 && !hasHung(vigil);
            hung |= hasHung(vigil);
        }
        for (Watched task : tasks) {
            task.observe(nanos);
            waiting |= task.waitedNanos > 0 && !(hung && hasHung(task.posting.lastStation().vigil));
        }
        wary = waiting;
    }

    private boolean hasHung(Vigil vigil) {
        return vigil.stuckNanos >= tasks[vigil.task()].timeoutNanos;
    }

    private synchronized void showHangs() {
        Station stuck = null;
        for (Station station : stations.all()) {
            if (hasHung(station.vigil) && !station.vigil.hung) {
                station.vigil.onHang.run();
            }
            station.vigil.hung = hasHung(station.vigil);
            stuck = station.vigil.hung ? station : stuck;
        }
        stations.showStuck(stuck);
    }

    /** The next task whose fail-safe is due, with its gate seized: the jobs that hung, and then those behind them. */
    private synchronized @Nullable Watched seizeNext() {
        for (Watched task : tasks) {
            Station station = task.posting.lastStation();
            boolean running = station.vigil.task() == task.posting.task && standsStill(station);
            long waited = Math.max(task.waitedNanos, running ? station.vigil.stuckNanos : 0);
            if (task.job != Gate.NONE && waited >= task.timeoutNanos && task.status.gate.seize(task.job)) {
                return seized(task, Failure.Cause.HANG, station);
            } else if (task.seizeForPause()) {
                return seized(task, Failure.Cause.PAUSED, station);
            }
        }
        for (Station station : stations.all()) {
            for (int i = 0; i < tasks.length && station.vigil.stuckNanos > 0; i++) {
                if (waitsBehind(tasks[i], station) && seizeWhileStuck(tasks[i], station)) {
                    return seized(tasks[i], Failure.Cause.BLOCKED, station);
                }
            }
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean waitsBehind(Watched task, Station station) {
        Vigil vigil = station.vigil;
        if (task.toldAt == vigil.standstill || (task.job == Gate.NONE && task.status.isPaused())) {
            return false;
        } else if (task.posting.lastStation() == station) {
            // A task waits no longer for a slow one than it would for itself.
            return vigil.stuckNanos >= task.timeoutNanos || hasHung(vigil);
        }
        // A host that passes its tasks from thread to thread may have meant the stuck one to run this next.
        return task.posting.wanders() && task.isStarved() && hasHung(vigil);
    }

    /** Earlier fail-safes may have taken long, and a task with no job may have run many since it was seen to wait. */
    private static boolean seizeWhileStuck(Watched task, Station station) {
        if (!standsStill(station) || !task.status.gate.seize(task.job)) {
            return false;
        } else if (task.job == Gate.NONE && !standsStill(station)) {
            task.status.gate.release();
            return false;
        }
        return true;
    }

    private static boolean standsStill(Station station) {
        return station.entry.pulse() == station.vigil.pulse;
    }

    private Watched seized(Watched task, Failure.Cause cause, Station station) {
        latestTime = clock.nowOr(latestTime);
        task.toldAt = station.vigil.standstill;
        task.seized(cause, latestTime);
        return task;
    }

    private synchronized void record(Watched task) {
        task.record(recorder);
    }
}
