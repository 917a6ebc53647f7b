package dev.reprise.internal.recovery;

import dev.reprise.Retry;
import java.time.Duration;

/**
 * A task's retry policy, as recovery reads it and journals store it.
 *
 * @param limit nanoseconds for a fixed time, attempts for a fixed count, and otherwise what a fail-safe costs, in nanoseconds
 */
public record RetryRule(Kind kind, long limit) {
    /** The most attempts that recovery makes in one job, on all its rungs together. */
    static final int MOST_ATTEMPTS = 128;

    /** What a fail-safe costs unless the user says, in periods: the plant goes to its safe state, and has to be brought back. */
    private static final int FAIL_SAFE_PERIODS = 100;

    /** The kinds of policy. Journals store the ordinal. */
    public enum Kind {
        ADAPTIVE,
        FIXED_TIME,
        FIXED_COUNT
    }

    public static RetryRule of(Retry retry, Duration period) {
        if (retry.attempts().isPresent()) {
            return new RetryRule(Kind.FIXED_COUNT, retry.attempts().getAsInt());
        }
        long usualNanos = FAIL_SAFE_PERIODS * Math.min(period.toNanos(), Long.MAX_VALUE / FAIL_SAFE_PERIODS);
        long failSafeNanos = retry.failSafeCost().map(Duration::toNanos).orElse(usualNanos);
        return retry.time()
                .map(time -> new RetryRule(Kind.FIXED_TIME, time.toNanos()))
                .orElse(new RetryRule(Kind.ADAPTIVE, failSafeNanos));
    }
}
