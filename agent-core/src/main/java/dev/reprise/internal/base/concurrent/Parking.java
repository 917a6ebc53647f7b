package dev.reprise.internal.base.concurrent;

import java.util.concurrent.locks.LockSupport;

/** Waits without using a processor. A plain park returns at once while the interrupt flag is set, so a loop of them would spin. */
public final class Parking {
    private Parking() {}

    /** Parks for this long, and then leaves the interrupt flag set if it was. Setting it also ends the next park, hence the loop. */
    public static void park(long nanos) {
        boolean interrupted = false;
        long end = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
