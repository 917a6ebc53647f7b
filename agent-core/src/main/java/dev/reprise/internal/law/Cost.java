package dev.reprise.internal.law;

import java.util.Arrays;

/**
 * A cautious estimate of how long something takes. It climbs to a longer time within a few observations and sinks
 * slowly, so it lies near the top of the usual range; but one pause of the JVM raises it by only a quarter.
 */
public final class Cost {
    private long nanos;

    public Cost(long firstNanos) {
        nanos = firstNanos;
    }

    /** An estimate that starts at the median of these, which it sorts. */
    public static Cost of(long[] samples) {
        Arrays.sort(samples);
        return new Cost(samples[samples.length / 2]);
    }

    public void observe(long tookNanos) {
        nanos = tookNanos > nanos ? Math.min(tookNanos, nanos + (nanos >> 2) + 50) : nanos - ((nanos - tookNanos) >> 5);
    }

    /** The estimate, with an eighth to spare. */
    public long nanos() {
        return nanos + (nanos >> 3);
    }
}
