package dev.reprise.internal.recovery.pool;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Counts the runs on each core that other cores have outvoted, to find a defect that passes every test. Transient faults strike every core, and the
 * tests too, and a damaged replica errs wherever it runs. So only a streak on one core counts, with more than one replica in it. All copies of a
 * pool share these counts, and no journaled decision rests on them. Any thread; where two meet, a count may be lost.
 */
public final class Outvotes {
    /** Of two cores that transients strike alike, one has such a streak once in two thousand million. */
    public static final int STREAK = 32;

    /** So many of them must be of other replicas than the first. After each so many, the replicas change cores. */
    private static final int OTHERS = 8;

    // Each core's words.
    private static final int TOTAL = 0;
    private static final int IN_A_ROW = 1;
    private static final int FIRST_REPLICA = 2;
    private static final int BY_OTHERS = 3;
    private static final int WORDS = 4;

    private final AtomicLongArray words;
    private final AtomicInteger changes = new AtomicInteger();

    Outvotes(int cores) {
        words = new AtomicLongArray(WORDS * cores);
    }

    public long total(int core) {
        return words.get(WORDS * core + TOTAL);
    }

    public long inARow(int core) {
        return words.get(WORDS * core + IN_A_ROW);
    }

    /** Goes on from the counts of an earlier process, whose replicas were all others. */
    public void restore(int core, long total, long inARow) {
        words.set(WORDS * core + TOTAL, total);
        words.set(WORDS * core + IN_A_ROW, inARow);
        words.set(WORDS * core + FIRST_REPLICA, -1);
        words.set(WORDS * core + BY_OTHERS, 0);
    }

    /** A test has found a core's fault, which diagnosis then judges; or an operator has cleared it. */
    public void endStreak(int core) {
        words.set(WORDS * core + IN_A_ROW, 0);
    }

    /**
     * Returns whether the core is now to be taken out.
     *
     * @param replica a number that only it has in this agent
     */
    boolean add(int core, int replica) {
        for (int other = 0; other < words.length() / WORDS; other++) {
            if (other != core) {
                endStreak(other);
            }
        }
        int at = WORDS * core;
        words.incrementAndGet(at + TOTAL);
        long streak = words.incrementAndGet(at + IN_A_ROW);
        if (streak == 1) {
            words.set(at + FIRST_REPLICA, replica);
            words.set(at + BY_OTHERS, 0);
        } else if (words.get(at + FIRST_REPLICA) != replica) {
            words.incrementAndGet(at + BY_OTHERS);
        }
        if (streak % OTHERS == 0) {
            changes.incrementAndGet();
        }
        return streak >= STREAK && words.get(at + BY_OTHERS) >= OTHERS;
    }

    /** What to add to each rank among the healthy cores. */
    int shift() {
        return changes.get() & 1;
    }
}
