package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.RunEnd;

/** Every run and every failed guard of one job, in order: what it gave, on which core, and when. */
final class Evidence {
    /** In place of an outcome. No run gives it. */
    static final long GUARD_FAILED = -1;

    /** In place of the outcome of a run that the guard after it disowned. */
    private static final long DISOWNED = -2;

    private static final int MOST = 6 * (RetryRule.MOST_ATTEMPTS + 8);

    private final long[] outcomes = new long[MOST];
    private final int[] cores = new int[MOST];
    private final long[] starts = new long[MOST];
    private final long[] ends = new long[MOST];
    private int size;

    void clear() {
        size = 0;
    }

    int size() {
        return size;
    }

    void add(long outcome, int core, long start, long end) {
        outcomes[size] = outcome;
        cores[size] = core;
        starts[size] = start;
        ends[size++] = end;
    }

    /** Takes away the votes of the runs from this entry on. */
    void disown(int from) {
        for (int i = from; i < size; i++) {
            outcomes[i] = outcomes[i] == GUARD_FAILED ? GUARD_FAILED : DISOWNED;
        }
    }

    /** Whether an earlier run ended as the last did; on another core, if that is asked for. */
    boolean repeatsEarlier(boolean onAnotherCore) {
        for (int i = 0; i < size - 1; i++) {
            if (outcomes[i] == outcomes[size - 1] && !(onAnotherCore && cores[i] == cores[size - 1])) {
                return true;
            }
        }
        return false;
    }

    /** The first entry that speaks against a core, or -1. Without a verified outcome, only a failed guard does. */
    int firstAgainst(int core, boolean verified, long outcome) {
        for (int i = 0; i < size; i++) {
            if (against(i, core, verified, outcome)) {
                return i;
            }
        }
        return -1;
    }

    int lastAgainst(int core, boolean verified, long outcome) {
        for (int i = size - 1; i >= 0; i--) {
            if (against(i, core, verified, outcome)) {
                return i;
            }
        }
        return -1;
    }

    private boolean against(int entry, int core, boolean verified, long outcome) {
        boolean differs = verified && outcomes[entry] != outcome && !isJvmError(outcomes[entry]);
        return cores[entry] == core && (differs || outcomes[entry] == GUARD_FAILED);
    }

    static boolean isJvmError(long outcome) {
        return outcome > 0 && RunEnd.kind(outcome) == RunEnd.Kind.JVM_ERROR;
    }

    /** The next entry on the same core, or -1. */
    int nextOnSameCore(int entry) {
        for (int i = entry + 1; i < size; i++) {
            if (cores[i] == cores[entry]) {
                return i;
            }
        }
        return -1;
    }

    boolean failedGuard(int core) {
        return firstAgainst(core, false, 0) >= 0;
    }

    boolean isFailedGuard(int entry) {
        return outcomes[entry] == GUARD_FAILED;
    }

    long start(int entry) {
        return starts[entry];
    }

    /** When an error most likely struck: in the last step of a run that stopped, else in the middle. */
    long struckAt(int entry, long stepNanos) {
        long middle = (starts[entry] + ends[entry]) / 2;
        boolean stopped = outcomes[entry] > 0 && !RunEnd.completed(outcomes[entry]);
        return stopped ? Math.max(middle, ends[entry] - stepNanos / 2) : middle;
    }
}
