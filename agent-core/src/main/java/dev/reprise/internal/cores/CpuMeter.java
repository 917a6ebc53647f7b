package dev.reprise.internal.cores;

/** Tells how much of some work's time the calling thread really ran. The time for which it was preempted is neither a cost nor a core's exposure. */
public final class CpuMeter {
    /** Work of this length is likely to be preempted, and dwarfs the system call that reads the thread's own time. */
    private static final long LONG_NANOS = 50_000;

    /** Shorter work is seldom preempted, so it is only cut to this many times its estimate. */
    private static final long MOST_TIMES = 4;

    private final Clock clock;
    private final CostEstimate estimate;
    private long threadStart = -1;

    public CpuMeter(Clock clock, CostEstimate estimate) {
        this.clock = clock;
        this.estimate = estimate;
    }

    public void start() {
        threadStart = estimate.nanos() >= LONG_NANOS ? clock.threadNanos() : -1;
    }

    /** How much of the time since {@link #start}, for one or two runs of the work, was the thread's own. */
    public long own(long elapsedNanos, int runs) {
        if (!clock.knowsThreadTime()) {
            return elapsedNanos;
        }
        long own = threadStart < 0 ? runs * MOST_TIMES * estimate.nanos() : clock.threadNanos() - threadStart;
        return Math.max(0, Math.min(elapsedNanos, own));
    }
}
