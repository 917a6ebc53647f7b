package dev.reprise.internal.handoff;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A row of words that one thread writes and any may read, never torn. There are two slots, and the writer fills the one that is not
 * current, so a reader does not wait for a writer that has stalled half-way. A slot grows when a row outgrows it.
 */
public final class Published {
    /** Each has its row's length, and then the row. */
    private final long[][] slots = new long[2][];

    private final AtomicLong version = new AtomicLong();

    public Published(long[] initial) {
        this(initial, initial.length, initial.length);
    }

    public Published(long[] initial, int length, int capacity) {
        Arrays.setAll(slots, slot -> new long[1 + Math.max(length, capacity)]);
        slots[0][0] = length;
        System.arraycopy(initial, 0, slots[0], 1, length);
    }

    public void write(long[] words) {
        write(words, words.length);
    }

    public void write(long[] words, int length) {
        long next = version.getPlain() + 1;
        // A reader that sees any of the new words must also see that the version which it started with is over.
        VarHandle.storeStoreFence();
        int place = (int) (next & 1);
        if (slots[place].length <= length) {
            slots[place] = new long[2 * length];
        }
        long[] slot = slots[place];
        slot[0] = length;
        System.arraycopy(words, 0, slot, 1, length);
        version.setRelease(next);
    }

    /** Copies the latest row, as far as it fits, and returns its whole length. */
    public int read(long[] words) {
        while (true) {
            long seen = version.getAcquire();
            long[] slot = slots[(int) (seen & 1)];
            int length = (int) slot[0];
            System.arraycopy(slot, 1, words, 0, Math.min(length, Math.min(words.length, slot.length - 1)));
            VarHandle.loadLoadFence();
            if (version.getAcquire() == seen) {
                return length;
            }
            Thread.onSpinWait();
        }
    }

    /** The latest row, in a new array. */
    public long[] copy() {
        long[] words = new long[0];
        for (int length = read(words); length != words.length; length = read(words)) {
            words = new long[length];
        }
        return words;
    }
}
