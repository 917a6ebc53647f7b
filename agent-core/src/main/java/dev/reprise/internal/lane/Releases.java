package dev.reprise.internal.lane;

import java.util.Arrays;

/** When each parallel task is next expected to run, so that the workers can be awake by then. The task's thread. */
public final class Releases {
    private static final long NEVER = Long.MAX_VALUE / 2;

    /** A task that is this much overdue is no longer expected. */
    private static final long GRACE_NANOS = 150_000;

    private Release[] releases = {};
    private long announced = NEVER;

    private static final class Release {
        long periodNanos;
        long startedAt = NEVER;
        long expectedAt = NEVER;
    }

    /** Adds a task, and returns its place here. */
    public int add(long periodNanos) {
        releases = Arrays.copyOf(releases, releases.length + 1);
        releases[releases.length - 1] = new Release();
        releases[releases.length - 1].periodNanos = periodNanos;
        return releases.length - 1;
    }

    /** A host with a plan knows when the parallel job after the coming one is due. */
    public void announce(long time) {
        announced = time;
    }

    /** Notes the start of a task's job, and returns when the next job of any is expected. */
    public long started(int place, long now) {
        Release own = releases[place];
        // A start is often late and seldom early, so the earlier of the last two gives the phase, unless a release was
        // missed.
        own.expectedAt = Math.min(now, own.startedAt + own.periodNanos) + own.periodNanos;
        own.expectedAt = own.expectedAt < now + own.periodNanos / 8 ? now + own.periodNanos : own.expectedAt;
        own.startedAt = now;
        long next = announced;
        for (int i = 0; i < releases.length && announced == NEVER; i++) {
            next = releases[i].expectedAt > now - GRACE_NANOS ? Math.min(next, releases[i].expectedAt) : next;
        }
        announced = NEVER;
        return next;
    }
}
