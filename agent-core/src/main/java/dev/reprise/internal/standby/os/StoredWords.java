package dev.reprise.internal.standby.os;

/** A row of words that can be read. */
public interface StoredWords {
    long size();

    /** @throws IllegalArgumentException if the row ends early */
    void get(long at, long[] into);
}
