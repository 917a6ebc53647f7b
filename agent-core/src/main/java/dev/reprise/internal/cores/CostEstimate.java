package dev.reprise.internal.cores;

/**
 * A cautious estimate of how long something takes. It climbs to a longer time within a few observations and sinks
 * slowly, so it lies near the top of the usual range; but one pause of the JVM raises it by only a quarter.
 */
public final class CostEstimate {
    private long nanos;
    private long least;

    public CostEstimate(long firstNanos) {
        nanos = firstNanos;
        least = firstNanos;
    }

    /** Sinks towards the least time seen. Work that is put off for its cost is never timed, and would be put off for ever. */
    public void relax() {
        observe(least);
    }

    public void observe(long tookNanos) {
        least = Math.min(least, tookNanos);
        nanos = tookNanos > nanos ? Math.min(tookNanos, nanos + (nanos >> 2) + 50) : nanos - ((nanos - tookNanos) >> 5);
    }

    /** The least time seen, which a busy spell does not raise. */
    public long leastNanos() {
        return least;
    }

    /** The estimate, with an eighth to spare. */
    public long nanos() {
        return nanos + (nanos >> 3);
    }
}
