package dev.reprise.internal.recovery;

/** How an error showed. With the core, it is the classifier's symptom. Journals store the ordinal. */
public enum ErrorKind {
    /** There was no error to recover from. */
    NONE,
    SIGNALLED,
    REJECTED,
    MISMATCH,
    /** The replicas agreed, but their core failed the guard. */
    GUARD
}
