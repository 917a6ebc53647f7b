package dev.reprise.internal.base.concurrent;

import dev.reprise.internal.base.hash.Seal;
import java.util.concurrent.atomic.AtomicLong;

/** Carries short rows of words from one thread to one other. Each has a seal, and a damaged one is dropped. Agrona's rings would need a JVM flag. */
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
        if (at + length + 2 - read.getAcquire() > ring.length) {
            dropped.incrementAndGet();
            return false;
        }
        ring[slot(at)] = length;
        for (int i = 0; i < length; i++) {
            ring[slot(at + 1 + i)] = words[i];
        }
        ring[slot(at + 1 + length)] = Seal.of(words, length);
        written.setRelease(at + length + 2);
        return true;
    }

    /** Copies the oldest row, and returns its length; 0 if there is none. */
    public int poll(long[] words) {
        long at = read.getPlain();
        long end = written.getAcquire();
        if (at == end) {
            return 0;
        }
        int length = (int) Math.max(0, Math.min(ring[slot(at)], words.length));
        for (int i = 0; i < length; i++) {
            words[i] = ring[slot(at + 1 + i)];
        }
        if (Seal.of(words, length) != ring[slot(at + 1 + length)]) {
            // The length may be what is damaged, and then nobody knows where the next row starts.
            dropped.incrementAndGet();
            read.setRelease(end);
            return 0;
        }
        read.setRelease(at + length + 2);
        return length;
    }

    public int capacity() {
        return ring.length;
    }

    public long dropped() {
        return dropped.get();
    }

    private int slot(long position) {
        return (int) position & (ring.length - 1);
    }
}
