package dev.reprise.internal.job;

import dev.reprise.Task;
import dev.reprise.internal.cores.Clock;
import java.time.Duration;

/** When a task's job started, when it must end, and when it did. Times are the agent's. */
final class JobTimes {
    private final Clock clock;
    private final long periodNanos;
    private final long deadlineNanos;
    private final long hangNanos;
    private final long mostElapsedNanos;
    private long startedAt;
    private long deadline;
    private long recoverBy;
    private long endedAt;

    /** When the last job that was kept started, or -1 if the next is the first of a series. */
    private long keptAt = -1;

    JobTimes(Task<?> task, Clock clock) {
        this.clock = clock;
        periodNanos = task.period().toNanos();
        deadlineNanos = task.deadline().toNanos();
        hangNanos = task.hangTimeout().toNanos();
        mostElapsedNanos = task.maxElapsed().map(Duration::toNanos).orElse(Long.MAX_VALUE);
    }

    /** Either time may be {@link Job#OWN_DEADLINE}. */
    void start(long jobDeadline, long limit) {
        startedAt = clock.now();
        endedAt = startedAt;
        deadline = jobDeadline == Job.OWN_DEADLINE ? startedAt + deadlineNanos : jobDeadline;
        // However far off the deadline is, the watchdog gives the verdict at the hang timeout.
        recoverBy = limit == Job.OWN_DEADLINE ? startedAt + deadlineNanos : Math.min(limit, startedAt + hangNanos);
    }

    /** The job has its result, or will have none. */
    void end(long now) {
        endedAt = now;
    }

    /** The same, at a time that has yet to be read. */
    void endNow() {
        endedAt = clock.nowOr(endedAt);
    }

    /** The job has become part of the state. */
    void kept() {
        keptAt = startedAt;
    }

    /** The next job follows none. */
    void startAfresh() {
        keptAt = -1;
    }

    /** The last job that was kept ran in another process. */
    void continueFrom(long lastKeptAt) {
        keptAt = lastKeptAt;
    }

    long now() {
        return clock.now();
    }

    long keptAt() {
        return keptAt;
    }

    long startedAt() {
        return startedAt;
    }

    /** Since the last job that was kept. */
    long elapsedNanos() {
        return keptAt < 0 ? periodNanos : Math.max(1, Math.min(startedAt - keptAt, mostElapsedNanos));
    }

    long deadline() {
        return deadline;
    }

    /** When any recovery must end. */
    long recoverBy() {
        return recoverBy;
    }

    long endedAt() {
        return endedAt;
    }

    long latencyNanos() {
        return endedAt - startedAt;
    }

    boolean isLate() {
        return endedAt > deadline;
    }
}
