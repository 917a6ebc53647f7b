package dev.reprise;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How long to go on retrying before the next rung of recovery. The deadline bounds every kind. Immutable. */
public final class Retry {
    /** The most attempts that recovery makes in one job, on all its rungs together. */
    public static final int MAX_ATTEMPTS = 128;

    /** The kinds of policy. */
    public enum Kind {
        /** See {@link Retry#adaptive()}. */
        ADAPTIVE,
        /** See {@link Retry#fixedTime}. */
        FIXED_TIME,
        /** See {@link Retry#fixedCount}. */
        FIXED_COUNT
    }

    private final Kind kind;
    private final long limit;

    private Retry(Kind kind, long limit) {
        this.kind = kind;
        this.limit = limit;
    }

    /** Retries for the period that Lin and Shin's policy gives for the faults seen so far. The default. */
    public static Retry adaptive() {
        return new Retry(Kind.ADAPTIVE, 0);
    }

    /** Starts attempts for this long after an error is seen, and at least one. */
    public static Retry fixedTime(Duration period) {
        if (period.isNegative()) {
            throw new IllegalArgumentException("the retry period must not be negative, but is " + period);
        }
        return new Retry(Kind.FIXED_TIME, period.toNanos());
    }

    /** Makes up to this many attempts. Zero goes straight to the next rung. */
    public static Retry fixedCount(int attempts) {
        if (attempts < 0 || attempts > MAX_ATTEMPTS / 2) {
            throw new IllegalArgumentException(
                    "the number of retries must lie between 0 and " + MAX_ATTEMPTS / 2 + ", but is " + attempts);
        }
        return new Retry(Kind.FIXED_COUNT, attempts);
    }

    /** The kind of policy. */
    public Kind kind() {
        return kind;
    }

    /** Nanoseconds for a fixed time, attempts for a fixed count, and otherwise 0. */
    public long limit() {
        return limit;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Retry retry && kind == retry.kind && limit == retry.limit;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, limit);
    }

    @Override
    public String toString() {
        return switch (kind) {
            case ADAPTIVE -> "adaptive";
            case FIXED_TIME -> limit + "ns";
            case FIXED_COUNT -> limit + " attempts";
        };
    }
}
