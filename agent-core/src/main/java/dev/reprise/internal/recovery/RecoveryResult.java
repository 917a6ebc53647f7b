package dev.reprise.internal.recovery;

import dev.reprise.Failure;

/** What recovery decided, and how it ended. Reused for each recovery. Journals store the ordinals of its enums. */
public final class RecoveryResult {
    /** The length of {@link #save}. */
    public static final int WORDS = 13;

    /** The rung on which the job ended. */
    public enum Rung {
        RETRY,
        ROLLBACK,
        RESTART,
        /** Retry again, in the slack that no restart could use. */
        PERSIST,
        FAIL_SAFE,
        /** No rung was needed: two of three lanes agreed. */
        OUTVOTE
    }

    /** What ended the retry. */
    public enum RetryEnd {
        SUCCESS,
        POLICY,
        DEADLINE,
        /** No attempt could help: the error is the law's, or the verified state is lost. */
        HOPELESS
    }

    private static final ErrorKind[] ERRORS = ErrorKind.values();
    private static final Rung[] RUNGS = Rung.values();
    private static final RetryEnd[] ENDS = RetryEnd.values();
    private static final Failure.Cause[] CAUSES = Failure.Cause.values();

    public ErrorKind error = ErrorKind.NONE;
    public Rung rung = Rung.FAIL_SAFE;
    public RetryEnd retryEnd = RetryEnd.POLICY;

    /** Why no result was verified, if none was. */
    public Failure.Cause cause = Failure.Cause.UNDETERMINED;

    /** The replica that holds the verified result, or -1. */
    public int winner;

    /** The core that is blamed, or -1. */
    public int culprit;

    /** The core on which the job was restarted, or -1. */
    public int spare;

    /** The one core that vouches for the result, or -1 if two do. */
    public int onlyCore;

    public boolean recurrence;

    /** The retry period that the policy chose; 0 under a fixed count. */
    public long periodNanos;

    public int retries;
    public int rollbacks;

    /** From the detection to the end. */
    public long nanos;

    public void clear() {
        error = ErrorKind.NONE;
        rung = Rung.FAIL_SAFE;
        retryEnd = RetryEnd.POLICY;
        cause = Failure.Cause.UNDETERMINED;
        winner = -1;
        culprit = -1;
        spare = -1;
        onlyCore = -1;
        recurrence = false;
        periodNanos = 0;
        retries = 0;
        rollbacks = 0;
        nanos = 0;
    }

    public void save(long[] words, int at) {
        words[at] = error.ordinal();
        words[at + 1] = rung.ordinal();
        words[at + 2] = retryEnd.ordinal();
        words[at + 3] = cause.ordinal();
        words[at + 4] = winner;
        words[at + 5] = culprit;
        words[at + 6] = spare;
        words[at + 7] = onlyCore;
        words[at + 8] = recurrence ? 1 : 0;
        words[at + 9] = periodNanos;
        words[at + 10] = retries;
        words[at + 11] = rollbacks;
        words[at + 12] = nanos;
    }

    public void load(long[] words, int at) {
        error = ERRORS[(int) words[at]];
        rung = RUNGS[(int) words[at + 1]];
        retryEnd = ENDS[(int) words[at + 2]];
        cause = CAUSES[(int) words[at + 3]];
        winner = (int) words[at + 4];
        culprit = (int) words[at + 5];
        spare = (int) words[at + 6];
        onlyCore = (int) words[at + 7];
        recurrence = words[at + 8] != 0;
        periodNanos = words[at + 9];
        retries = (int) words[at + 10];
        rollbacks = (int) words[at + 11];
        nanos = words[at + 12];
    }
}
