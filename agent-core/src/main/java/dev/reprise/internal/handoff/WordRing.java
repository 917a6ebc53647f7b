package dev.reprise.internal.handoff;

import java.util.concurrent.atomic.AtomicLong;

/** Carries short rows of words from one thread to one other. Agrona's rings would need a JVM flag. */
public final class WordRing {
    private final long[] ring;
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();

    /** @param capacity in words: a power of two */
    public WordRing(int capacity) {
        ring = new long[capacity];
    }

    /** False, and counted, if there is no room. */
    public boolean offer(long[] words, int length) {
        long at = written.getPlain();
        if (at + length + 1 - read.getAcquire() > ring.length) {
            dropped.incrementAndGet();
            return false;
        }
        ring[slot(at)] = length;
        for (int i = 0; i < length; i++) {
            ring[slot(at + 1 + i)] = words[i];
        }
        written.setRelease(at + length + 1);
        return true;
    }

    /** Copies the oldest row, and returns its length; 0 if there is none. */
    public int poll(long[] words) {
        long at = read.getPlain();
        if (at == written.getAcquire()) {
            return 0;
        }
        int length = (int) ring[slot(at)];
        for (int i = 0; i < length; i++) {
            words[i] = ring[slot(at + 1 + i)];
        }
        read.setRelease(at + length + 1);
        return length;
    }

    public long dropped() {
        return dropped.get();
    }

    private int slot(long position) {
        return (int) position & (ring.length - 1);
    }
}
