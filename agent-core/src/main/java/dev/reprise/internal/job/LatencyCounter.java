package dev.reprise.internal.job;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * Counts one task's jobs by their latency. The task's thread adds, with plain stores, and any thread may read. Each doubling of the time is
 * cut into 16 buckets, so a bucket is at most a sixteenth as wide as the times in it. HdrHistogram is laid out alike, but one of its
 * histograms that another thread may read costs an atomic instruction for each value.
 */
final class LatencyCounter {
    private static final int FINE_BITS = 4;
    private static final int FINE = 1 << FINE_BITS;

    /** Times from 2<sup>36</sup> ns on, which is over a minute, share the last bucket. */
    static final int BUCKETS = (36 - FINE_BITS + 1) * FINE + 1;

    private static final int TOTAL = BUCKETS;

    private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

    private final long[] words = new long[BUCKETS + 1];

    void add(long nanos) {
        long time = Math.max(0, nanos);
        int bucket = bucketOf(time);
        WORD.setOpaque(words, bucket, words[bucket] + 1);
        WORD.setOpaque(words, TOTAL, words[TOTAL] + time);
    }

    /** A job that ends meanwhile may be in the count and not in the total, or the other way round. */
    LatencyHistogram read(long worstNanos) {
        long[] counts = new long[BUCKETS];
        Arrays.setAll(counts, this::word);
        return new LatencyHistogram(counts, word(TOTAL), worstNanos);
    }

    static int bucketOf(long nanos) {
        int shift = Long.SIZE - 1 - FINE_BITS - Long.numberOfLeadingZeros(nanos | FINE);
        return Math.min(BUCKETS - 1, shift * FINE + (int) (nanos >>> shift));
    }

    /** The longest time that a bucket holds. */
    static long topOf(int bucket) {
        int shift = Math.max(0, bucket / FINE - 1);
        return bucket == BUCKETS - 1 ? Long.MAX_VALUE : ((bucket - (long) shift * FINE + 1) << shift) - 1;
    }

    private long word(int index) {
        return (long) WORD.getOpaque(words, index);
    }
}
