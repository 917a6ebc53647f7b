package dev.reprise.internal.standby;

import dev.reprise.internal.standby.peer.ProcessScope;
import java.util.concurrent.TimeUnit;

/**
 * When an entry was written, by the clocks that every process on the machine shares.
 *
 * @param boot tells one start of the machine from another
 */
record Timestamp(long boot, long nanoTime, long wallClockMillis) {
    /** The words at the start of each entry's head. */
    static final int WORDS = 3;

    private static final long BOOT = ProcessScope.boot();

    static void writeNow(long[] head) {
        head[0] = BOOT;
        head[1] = System.nanoTime();
        head[2] = System.currentTimeMillis();
    }

    static Timestamp read(long[] head) {
        return new Timestamp(head[0], head[1], head[2]);
    }

    /** Nothing forces the file to disk, so after a restart of the machine it may hold a sound entry that was not the last. */
    boolean isOfThisBoot() {
        return boot == BOOT && elapsedNanos() >= 0;
    }

    long elapsedNanos() {
        return System.nanoTime() - nanoTime;
    }

    /** The monotonic clock stands still while the machine sleeps, and the wall clock may be set back, so the greater age counts. */
    long ageNanos() {
        return Math.max(
                elapsedNanos(), TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() - wallClockMillis - 1));
    }
}
