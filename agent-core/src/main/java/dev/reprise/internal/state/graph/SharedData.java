package dev.reprise.internal.state.graph;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The data that all of a law's replicas read, so that no vote shows a change in it: the constants, and the {@link Tunables}. Whoever looks at it
 * must {@link #hold} it.
 */
public final class SharedData {
    /** Each job checks the smallest constants whole, up to 64 KiB in all, and a little of the rest. */
    private static final int MOST_CHECKED_WORDS = 8192;

    // Of the whole JVM, since one task may put back what another has just read.
    private static final AtomicLong REPAIRS_BEGUN = new AtomicLong();
    private static final AtomicLong REPAIRS_ENDED = new AtomicLong();

    public final Tunables tunables;

    private final SharedConstant[] constants;
    private final int small;
    private final AtomicBoolean held = new AtomicBoolean();
    private int nextLarge;

    /** Whether a large one has been found changed, so that the next look is at all of each. */
    private boolean doubted;

    SharedData(List<SharedConstant> all, Tunables tunables) {
        this.tunables = tunables;
        constants = all.stream()
                .sorted(Comparator.comparingInt(SharedConstant::words))
                .toArray(SharedConstant[]::new);
        int count = 0;
        for (long words = 0;
                count < constants.length && words + constants[count].words() <= MOST_CHECKED_WORDS;
                count++) {
            words += constants[count].words();
            constants[count].keepCopies();
        }
        small = count;
        nextLarge = count;
    }

    /** A number to give {@link #anyRepairSince}. */
    public static long repairs() {
        return REPAIRS_ENDED.get();
    }

    /** Whether any thread may have written a constant since that number was taken. */
    public static boolean anyRepairSince(long repairs) {
        return REPAIRS_BEGUN.get() != repairs;
    }

    /** False if it cannot be done. */
    public static boolean putBack(SharedConstant constant) {
        REPAIRS_BEGUN.incrementAndGet();
        try {
            return constant.putBack();
        } finally {
            REPAIRS_ENDED.incrementAndGet();
        }
    }

    public boolean isEmpty() {
        return constants.length == 0 && tunables.isEmpty();
    }

    /** The smallest first. */
    public List<SharedConstant> constants() {
        return List.of(constants);
    }

    /** Takes it for the calling thread, until {@link #letGo}. False while another has it. */
    public boolean hold() {
        return held.compareAndSet(false, true);
    }

    public void letGo() {
        held.setRelease(false);
    }

    /** The place among the {@link #constants} of the first from some place on that has changed, or -1. */
    public int nextChanged(int from) {
        for (int place = from; place < (doubted ? constants.length : small); place++) {
            if (!constants[place].isIntact()) {
                return place;
            }
        }
        doubted &= from > 0;
        return -1;
    }

    /** Checks a little more of the large constants. */
    public void scrub() {
        if (nextLarge < constants.length) {
            doubted |= constants[nextLarge].check(Scrubber.WORDS_EACH_JOB) < 0;
            if (constants[nextLarge].isAtStart()) {
                nextLarge = nextLarge + 1 < constants.length ? nextLarge + 1 : small;
            }
        }
    }

    /** Whether anything at all is not as the last job had it. That explains a test which has failed. */
    public boolean hasChanged() {
        doubted = true;
        return nextChanged(0) >= 0 || (!tunables.isEmpty() && tunables.haveChanged());
    }
}
