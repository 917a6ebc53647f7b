package dev.reprise.kernel;

import dev.reprise.RecoveryAgent;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Parks and then spins, which wakes within a microsecond where parking alone is a hundred late. */
final class Waiting {
    /** A long wait is taken in parts, to notice that the agent has been closed. */
    private static final long LONGEST_PARK_NANOS = 50_000_000;

    private Waiting() {}

    static void until(long nanoTime, long spinNanos, RecoveryAgent clock, BooleanSupplier woken) {
        for (long left = nanoTime - clock.nanoTime();
                left > 0 && !woken.getAsBoolean();
                left = nanoTime - clock.nanoTime()) {
            if (left > spinNanos) {
                park(Math.min(left - spinNanos, LONGEST_PARK_NANOS));
            } else {
                Thread.onSpinWait();
            }
        }
    }

    /** A callback may have left the interrupt flag set, and a plain park would then not wait. */
    static void park(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }
}
