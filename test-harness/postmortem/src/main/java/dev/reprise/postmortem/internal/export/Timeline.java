package dev.reprise.postmortem.internal.export;

/** Puts a journal's runs, each of which starts at time 0, one after another. */
final class Timeline {
    private static final long BETWEEN_RUNS_NANOS = 1_000_000_000;

    private long offsetNanos;
    private long latestNanos = -BETWEEN_RUNS_NANOS;

    void nextRun() {
        offsetNanos = latestNanos + BETWEEN_RUNS_NANOS;
        latestNanos = offsetNanos;
    }

    /** Where a time of the present run falls. */
    long place(long nanos) {
        latestNanos = Math.max(latestNanos, offsetNanos + nanos);
        return offsetNanos + nanos;
    }

    /** The latest place so far, which is negative before the first run. */
    long latestNanos() {
        return latestNanos;
    }
}
