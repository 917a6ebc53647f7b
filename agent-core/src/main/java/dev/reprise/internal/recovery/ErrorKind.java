package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.RunEnd;

/** How an error showed. With the core, it is the classifier's symptom. Journals store the ordinal. */
public enum ErrorKind {
    /** There was no error to recover from. */
    NONE,
    SIGNALLED,
    REJECTED,
    MISMATCH,
    /** The replicas agreed, but their core failed the guard. */
    GUARD;

    /** How the error showed in a run that ended so, and gave no verified result. */
    public static ErrorKind of(long end) {
        if (RunEnd.completed(end)) {
            return MISMATCH;
        }
        return RunEnd.kind(end) == RunEnd.Kind.REJECTED ? REJECTED : SIGNALLED;
    }
}
