package dev.reprise.internal.recovery;

/** The versions of recovery's decisions. A journal's header names the one that made its own, and replay takes the same. Journals store the ordinal. */
public enum Policy {
    /** Release 0.1.0's. Two like errors condemn a core, though it has passed every test. */
    FIRST,

    /** Only a failed test condemns a core, and an error in a job that met damaged memory counts against none. */
    EVIDENCE;

    /** The one that an agent runs. */
    public static final Policy LATEST = EVIDENCE;

    boolean needsEvidence() {
        return this != FIRST;
    }
}
