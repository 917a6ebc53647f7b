package dev.reprise.internal.standby;

import dev.reprise.Failure;
import org.jspecify.annotations.Nullable;

/** Stops a version's jobs at its law's first failure, while the version before stands by to take the work back. Any thread. It allocates nothing. */
final class Probation {
    /** A busy machine makes a job late too, so lateness counts only so many times in a row. */
    private static final int LATE_JOBS = 3;

    volatile boolean on;
    volatile Failure.@Nullable Cause failure;

    void failedSafe(Failure.Cause cause, long inARow) {
        boolean ofLaw = cause == Failure.Cause.SOFTWARE
                || cause == Failure.Cause.UNDETERMINED
                || cause == Failure.Cause.OUTPUT
                || cause == Failure.Cause.SHAPE
                || cause == Failure.Cause.HANG;
        boolean late = cause == Failure.Cause.LATE || cause == Failure.Cause.DEADLINE;
        if (on && (ofLaw || (late && inARow >= LATE_JOBS))) {
            failure = cause;
        }
    }
}
