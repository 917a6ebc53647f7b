package dev.reprise.internal.handoff;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A row of words that one thread writes and any may read, never torn. There are two slots, and the writer fills the one
 * that is not current, so a reader does not wait for a writer that has stalled half-way.
 */
public final class Published {
    private final long[] slots;
    private final int length;
    private final AtomicLong version = new AtomicLong();

    public Published(long[] initial) {
        length = initial.length;
        slots = Arrays.copyOf(initial, 2 * length);
    }

    public void write(long[] words) {
        long next = version.getPlain() + 1;
        // A reader that sees any of the new words must also see that the version which it started with is over.
        VarHandle.storeStoreFence();
        System.arraycopy(words, 0, slots, (int) (next & 1) * length, length);
        version.setRelease(next);
    }

    /** Copies the latest words. */
    public void read(long[] words) {
        while (true) {
            long seen = version.getAcquire();
            System.arraycopy(slots, (int) (seen & 1) * length, words, 0, length);
            VarHandle.loadLoadFence();
            if (version.getAcquire() == seen) {
                return;
            }
            Thread.onSpinWait();
        }
    }

    /** The latest words, in a new array. */
    public long[] copy() {
        long[] words = new long[length];
        read(words);
        return words;
    }
}
