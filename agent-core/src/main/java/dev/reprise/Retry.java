package dev.reprise;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How long to go on retrying before the next rung of recovery. The deadline bounds every policy. Immutable, so any thread
 * may use it.
 */
public final class Retry {
    private static final int MOST_ATTEMPTS = 64;
    private static final Duration LONGEST = Duration.ofDays(365);

    private final Optional<Duration> time;
    private final OptionalInt attempts;
    private final Optional<Duration> failSafeCost;

    private Retry(Optional<Duration> time, OptionalInt attempts, Optional<Duration> failSafeCost) {
        this.time = time;
        this.attempts = attempts;
        this.failSafeCost = failSafeCost;
    }

    /**
     * Retries for the period that Lin and Shin's policy gives for the faults seen so far. Where no spare can take the job, it weighs the
     * time against a fail-safe, which is taken to cost a hundred of the task's periods. The default.
     */
    public static Retry adaptive() {
        return new Retry(Optional.empty(), OptionalInt.empty(), Optional.empty());
    }

    /** The same, where a fail-safe is as bad as spending this much time on retries. */
    public static Retry adaptive(Duration failSafeCost) {
        if (failSafeCost.isNegative() || failSafeCost.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(
                    "the cost of a fail-safe must lie between 0 and a year, but is " + failSafeCost);
        }
        return new Retry(Optional.empty(), OptionalInt.empty(), Optional.of(failSafeCost));
    }

    /** Starts attempts for this long after an error is seen, and at least one. */
    public static Retry fixedTime(Duration period) {
        if (period.isNegative() || period.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("the retry period must lie between 0 and a year, but is " + period);
        }
        return new Retry(Optional.of(period), OptionalInt.empty(), Optional.empty());
    }

    /** Makes up to this many attempts, at most 64. Zero goes straight to the next rung. */
    public static Retry fixedCount(int attempts) {
        if (attempts < 0 || attempts > MOST_ATTEMPTS) {
            throw new IllegalArgumentException(
                    "the number of retries must lie between 0 and " + MOST_ATTEMPTS + ", but is " + attempts);
        }
        return new Retry(Optional.empty(), OptionalInt.of(attempts), Optional.empty());
    }

    /** The period, if this is a {@link #fixedTime}. */
    public Optional<Duration> time() {
        return time;
    }

    /** The number of attempts, if this is a {@link #fixedCount}. */
    public OptionalInt attempts() {
        return attempts;
    }

    /** What a fail-safe costs, if this is {@link #adaptive(Duration)}. */
    public Optional<Duration> failSafeCost() {
        return failSafeCost;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Retry retry
                && time.equals(retry.time)
                && attempts.equals(retry.attempts)
                && failSafeCost.equals(retry.failSafeCost);
    }

    @Override
    public int hashCode() {
        return Objects.hash(time, attempts, failSafeCost);
    }

    @Override
    public String toString() {
        if (failSafeCost.isPresent()) {
            return "adaptive at " + failSafeCost.get().toNanos() + "ns";
        }
        return attempts.isPresent()
                ? attempts.getAsInt() + " attempts"
                : time.map(period -> period.toNanos() + "ns").orElse("adaptive");
    }
}
