package dev.reprise.internal.job;

import dev.reprise.Health;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Arrays;

/** A reading of a {@link LatencyCounter}, or the difference of two. */
final class LatencyHistogram implements Health.Latencies {
    private final long[] counts;
    private final long count;
    private final long totalNanos;
    private final long worstNanos;

    /** @param worstNanos a time that no job in it exceeded */
    LatencyHistogram(long[] counts, long totalNanos, long worstNanos) {
        this.counts = counts;
        this.totalNanos = totalNanos;
        this.worstNanos = worstNanos;
        count = Arrays.stream(counts).sum();
    }

    @Override
    public long count() {
        return count;
    }

    @Override
    public Duration total() {
        return Duration.ofNanos(totalNanos);
    }

    @Override
    public Duration percentile(double percent) {
        if (!(percent >= 0 && percent <= 100)) {
            throw new IllegalArgumentException("a percentile must lie between 0 and 100, but is " + percent);
        }
        // In decimal, since 99.9% of 1,000 is a little over 999 in binary.
        BigDecimal jobs = BigDecimal.valueOf(percent).multiply(BigDecimal.valueOf(count));
        long rank = Math.max(
                1, jobs.movePointLeft(2).setScale(0, RoundingMode.CEILING).longValue());
        for (int bucket = 0; bucket < counts.length; bucket++) {
            rank -= counts[bucket];
            if (rank <= 0) {
                return Duration.ofNanos(Math.min(worstNanos, LatencyCounter.topOf(bucket)));
            }
        }
        return Duration.ZERO;
    }

    @Override
    public Health.Latencies since(Health.Latencies earlier) {
        if (!(earlier instanceof LatencyHistogram before) || before.count > count) {
            throw new IllegalArgumentException("since() takes the latencies from an earlier health() of the same task");
        }
        long[] gained = new long[counts.length];
        Arrays.setAll(gained, bucket -> Math.max(0, counts[bucket] - before.counts[bucket]));
        return new LatencyHistogram(gained, Math.max(0, totalNanos - before.totalNanos), worstNanos);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LatencyHistogram that
                && Arrays.equals(counts, that.counts)
                && totalNanos == that.totalNanos
                && worstNanos == that.worstNanos;
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(counts);
    }

    @Override
    public String toString() {
        return count + " jobs, median " + percentile(50) + ", 99th percentile " + percentile(99);
    }
}
