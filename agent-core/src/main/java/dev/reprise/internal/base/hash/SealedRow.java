package dev.reprise.internal.base.hash;

import java.util.Arrays;

/**
 * A row of words, kept twice under one seal, so that either copy mends the other. One thread at a time.
 *
 * <pre>| the row | the row again | its seal |</pre>
 */
public final class SealedRow {
    /** The row comes first. Growing replaces the array. */
    public long[] words;

    private int length;

    public SealedRow(int capacity) {
        words = new long[2 * capacity + 1];
    }

    /** Starts a row of this length, to be written into {@link #words} and then sealed. */
    public long[] open(int rowLength) {
        if (words.length <= 2 * rowLength) {
            words = new long[4 * rowLength + 1];
        }
        length = rowLength;
        return words;
    }

    public void seal() {
        words[2 * length] = Seal.inMemory(words, length);
        System.arraycopy(words, 0, words, length, length);
    }

    public int length() {
        return length;
    }

    /** The length of both copies and the seal. */
    public int wholeLength() {
        return 2 * length + 1;
    }

    /** Whether the two copies are equal, which takes less time to tell than a seal does. */
    public boolean isIntact() {
        return Arrays.equals(words, 0, length, words, length, 2 * length);
    }

    /** Gives a damaged copy the other's words. False if neither is sound. */
    public boolean mend() {
        if (isIntact()) {
            return true;
        }
        if (Seal.inMemory(words, length) != words[2 * length]) {
            System.arraycopy(words, length, words, 0, length);
        }
        if (Seal.inMemory(words, length) != words[2 * length]) {
            // The copies must go on differing, or the damage would pass for right.
            words[0] = ~words[length];
            return false;
        }
        System.arraycopy(words, 0, words, length, length);
        return true;
    }
}
