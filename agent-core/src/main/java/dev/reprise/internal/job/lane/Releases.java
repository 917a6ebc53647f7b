package dev.reprise.internal.job.lane;

import dev.reprise.internal.base.concurrent.Padded;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/** When each parallel task is next expected to run, so that the workers can be awake by then. Each task's thread writes its own. */
public final class Releases {
    private static final long NEVER = Long.MAX_VALUE / 2;

    /** A task that is this much overdue is no longer expected. */
    private static final long GRACE_NANOS = 150_000;

    private Release[] releases = {};

    private static final class Release extends Padded {
        long periodNanos;
        long startedAt = NEVER;
        long announced = NEVER;
        final AtomicLong expectedAt = new AtomicLong(NEVER);
    }

    /** Adds a task, and returns its place here. */
    public int add(long periodNanos) {
        releases = Arrays.copyOf(releases, releases.length + 1);
        releases[releases.length - 1] = new Release();
        releases[releases.length - 1].periodNanos = periodNanos;
        return releases.length - 1;
    }

    /** A host with a plan knows when the parallel job after this task's coming one is due. */
    public void announce(int place, long time) {
        releases[place].announced = time;
    }

    /** Notes the start of a task's job, and returns when the next job of any is expected. */
    public long started(int place, long now) {
        Release own = releases[place];
        // A start is often late and seldom early, so the earlier of the last two gives the phase, unless a release was
        // missed.
        long expected = Math.min(now, own.startedAt + own.periodNanos) + own.periodNanos;
        own.expectedAt.setOpaque(expected < now + own.periodNanos / 8 ? now + own.periodNanos : expected);
        own.startedAt = now;
        long next = own.announced;
        for (int i = 0; i < releases.length && own.announced == NEVER; i++) {
            long at = releases[i].expectedAt.getOpaque();
            next = at > now - GRACE_NANOS ? Math.min(next, at) : next;
        }
        own.announced = NEVER;
        return next;
    }
}
