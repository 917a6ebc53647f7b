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

    private Retry(Optional<Duration> time, OptionalInt attempts) {
        this.time = time;
        this.attempts = attempts;
    }

    /** Retries for the period that Lin and Shin's policy gives for the faults seen so far. The default. */
    public static Retry adaptive() {
        return new Retry(Optional.empty(), OptionalInt.empty());
    }

    /** Starts attempts for this long after an error is seen, and at least one. */
    public static Retry fixedTime(Duration period) {
        if (period.isNegative() || period.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("the retry period must lie between 0 and a year, but is " + period);
        }
        return new Retry(Optional.of(period), OptionalInt.empty());
    }

    /** Makes up to this many attempts, at most 64. Zero goes straight to the next rung. */
    public static Retry fixedCount(int attempts) {
        if (attempts < 0 || attempts > MOST_ATTEMPTS) {
            throw new IllegalArgumentException(
                    "the number of retries must lie between 0 and " + MOST_ATTEMPTS + ", but is " + attempts);
        }
        return new Retry(Optional.empty(), OptionalInt.of(attempts));
    }

    /** The period, if this is a {@link #fixedTime}. */
    public Optional<Duration> time() {
        return time;
    }

    /** The number of attempts, if this is a {@link #fixedCount}. */
    public OptionalInt attempts() {
        return attempts;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Retry retry && time.equals(retry.time) && attempts.equals(retry.attempts);
    }

    @Override
    public int hashCode() {
        return Objects.hash(time, attempts);
    }

    @Override
    public String toString() {
        return attempts.isPresent()
                ? attempts.getAsInt() + " attempts"
                : time.map(period -> period.toNanos() + "ns").orElse("adaptive");
    }
}
