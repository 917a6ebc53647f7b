package dev.reprise.internal.base.concurrent;

import dev.reprise.internal.base.hash.SealedRow;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A row of words that one thread writes and any may read, never torn. There are two slots, and the writer fills the one that is not
 * current, so a reader does not wait for a writer that has stalled half-way. A slot grows when a row outgrows it.
 */
public final class Published {
    private final Slot[] slots = {new Slot(), new Slot()};

    private final AtomicLong version = new AtomicLong();

    private static final class Slot {
        long[] words = new long[0];
        int length;
    }

    public Published(long[] initial) {
        this(initial, initial.length, initial.length);
    }

    public Published(long[] initial, int length, int capacity) {
        for (Slot slot : slots) {
            slot.words = Arrays.copyOf(initial, Math.max(length, capacity));
            slot.length = length;
        }
    }

    public void write(long[] words) {
        write(words, words.length);
    }

    public void write(long[] words, int length) {
        long next = version.getPlain() + 1;
        // A reader that sees any of the new words must also see that the version which it started with is over.
        VarHandle.storeStoreFence();
        Slot slot = slots[(int) (next & 1)];
        if (slot.words.length < length) {
            slot.words = new long[2 * length];
        }
        slot.length = length;
        System.arraycopy(words, 0, slot.words, 0, length);
        version.setRelease(next);
    }

    /** Copies the latest row, as far as it fits, and returns its whole length. */
    public int read(long[] words) {
        while (true) {
            long seen = version.getAcquire();
            Slot slot = slots[(int) (seen & 1)];
            long[] row = slot.words;
            int length = slot.length;
            System.arraycopy(row, 0, words, 0, Math.min(length, Math.min(words.length, row.length)));
            VarHandle.loadLoadFence();
            if (version.getAcquire() == seen) {
                return length;
            }
            Thread.onSpinWait();
        }
    }

    public void write(SealedRow row) {
        write(row.words, row.wholeLength());
    }

    /** Copies and mends the latest row, which must have been written sealed. False if neither of its copies is sound. */
    public boolean read(SealedRow row) {
        int whole = read(row.words);
        while (whole > row.words.length) {
            whole = read(row.open(whole / 2));
        }
        row.open(whole / 2);
        return row.mend();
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
