package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.RunEnd;

/** What was known when recovery began: both replicas have run, and an error was seen. Reused for each recovery. */
public final class Situation {
    /** The length of {@link #save}. */
    public static final int WORDS = 11;

    /** Each replica's {@link RunEnd}. If the two are completed and equal, the error is that the guard failed. */
    public final long[] outcomes = new long[2];

    /** Where each replica ran. The thread is still on the second's core. */
    public final int[] cores = new int[2];

    /** When each replica ended. A split job's first is dated as if it had run just before the second. */
    public final long[] endedAt = new long[2];

    public long startedAt;
    public long detectedAt;
    public long deadline;
    public long guardNanos;
    public long moveNanos;

    /** The kind of the first error. */
    public ErrorKind error() {
        long first = firstError();
        return RunEnd.completed(first) && outcomes[0] == outcomes[1] ? ErrorKind.GUARD : ErrorKind.of(first);
    }

    /** Whether both replicas stopped at the same unknown shape. */
    boolean bothUnmapped() {
        return outcomes[0] == outcomes[1] && RunEnd.kind(outcomes[0]) == RunEnd.Kind.UNMAPPED;
    }

    /** The outcome of the first replica that did not complete, or else the second's. */
    public long firstError() {
        return outcomes[RunEnd.completed(outcomes[0]) ? 1 : 0];
    }

    public void save(long[] words, int at) {
        for (int replica = 0; replica < 2; replica++) {
            words[at + 3 * replica] = outcomes[replica];
            words[at + 3 * replica + 1] = cores[replica];
            words[at + 3 * replica + 2] = endedAt[replica];
        }
        words[at + 6] = startedAt;
        words[at + 7] = detectedAt;
        words[at + 8] = deadline;
        words[at + 9] = guardNanos;
        words[at + 10] = moveNanos;
    }

    public void load(long[] words, int at) {
        for (int replica = 0; replica < 2; replica++) {
            outcomes[replica] = words[at + 3 * replica];
            cores[replica] = (int) words[at + 3 * replica + 1];
            endedAt[replica] = words[at + 3 * replica + 2];
        }
        startedAt = words[at + 6];
        detectedAt = words[at + 7];
        deadline = words[at + 8];
        guardNanos = words[at + 9];
        moveNanos = words[at + 10];
    }
}
