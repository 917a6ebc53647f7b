package dev.reprise.postmortem.internal.export;

/** Puts a journal's runs one after another. Each starts at time 0, unless it has gone on with the time of the last, as after a takeover. */
final class Timeline {
    private static final long BETWEEN_RUNS_NANOS = 1_000_000_000;

    /** No agent starts so soon after another. */
    private static final long SAME_ORIGIN_MILLIS = 5;

    private long originMillis;
    private long offsetNanos;
    private long latestNanos = -BETWEEN_RUNS_NANOS;

    /** Takes the wall clock at the run's time 0, and returns the time of the run at which to show its beginning. */
    long nextRun(long wallClockMillis) {
        if (latestNanos < 0 || Math.abs(wallClockMillis - originMillis) > SAME_ORIGIN_MILLIS) {
            offsetNanos = latestNanos + BETWEEN_RUNS_NANOS;
            latestNanos = offsetNanos;
        }
        originMillis = wallClockMillis;
        return latestNanos - offsetNanos;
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
