package dev.reprise.internal.recovery;

import dev.reprise.Retry;

/**
 * A task's retry policy, as recovery reads it and journals store it.
 *
 * @param limit nanoseconds for a fixed time, attempts for a fixed count, and otherwise 0
 */
public record RetryRule(Kind kind, long limit) {
    /** The most attempts that recovery makes in one job, on all its rungs together. */
    static final int MOST_ATTEMPTS = 128;

    /** The kinds of policy. Journals store the ordinal. */
    public enum Kind {
        ADAPTIVE,
        FIXED_TIME,
        FIXED_COUNT
    }

    public static RetryRule of(Retry retry) {
        if (retry.attempts().isPresent()) {
            return new RetryRule(Kind.FIXED_COUNT, retry.attempts().getAsInt());
        }
        return retry.time()
                .map(time -> new RetryRule(Kind.FIXED_TIME, time.toNanos()))
                .orElse(new RetryRule(Kind.ADAPTIVE, 0));
    }
}
