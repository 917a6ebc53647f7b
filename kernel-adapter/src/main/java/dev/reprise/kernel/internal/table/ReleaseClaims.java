package dev.reprise.kernel.internal.table;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Gives each release of a task to one thread, also while threads change schedules at different moments, and counts those that none
 * served. Times count from the mode table's start. Any thread.
 */
public final class ReleaseClaims {
    private static final long TAKEN = 1;

    private final long[] periods;

    /** By task: twice the number of its next release, plus {@link #TAKEN} while a thread has the one before. */
    private final AtomicLongArray next;

    private final AtomicLongArray skipped;
    private final AtomicLongArray overruns;

    public ReleaseClaims(List<Duration> periods) {
        this.periods = periods.stream().mapToLong(Duration::toNanos).toArray();
        next = new AtomicLongArray(periods.size());
        skipped = new AtomicLongArray(periods.size());
        overruns = new AtomicLongArray(periods.size());
    }

    public long skipped(int task) {
        return skipped.get(task);
    }

    public long overruns(int task) {
        return overruns.get(task);
    }

    /** Takes a release, until {@link #end}. False if it or a later one has been taken, or an earlier one has not ended. */
    boolean take(int task, long release) {
        long number = release / periods[task];
        long seen = next.get(task);
        if ((seen & TAKEN) != 0 || seen >> 1 > number || !next.compareAndSet(task, seen, (number + 1) << 1 | TAKEN)) {
            return false;
        }
        skipped.addAndGet(task, number - (seen >> 1));
        return true;
    }

    void end(int task) {
        next.set(task, next.get(task) & ~TAKEN);
    }

    /** Gives a release up, unless some thread has served it. */
    void skip(int task, long release) {
        if (take(task, release)) {
            skipped.incrementAndGet(task);
            end(task);
        }
    }

    void overran(int task) {
        overruns.incrementAndGet(task);
    }

    /** Whether a task's latest job at some time has yet to end. False if the one before it has not ended either, as when it hangs. */
    boolean isAboutToEnd(int task, long releasedBy) {
        long seen = next.get(task);
        return (seen >> 1) - (seen & TAKEN) == Math.floorDiv(releasedBy, periods[task]);
    }
}
