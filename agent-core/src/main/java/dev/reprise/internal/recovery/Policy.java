package dev.reprise.internal.recovery;

/** The versions of recovery's decisions. A journal's header names the one that made its own, and replay takes the same. Journals store the ordinal. */
public enum Policy {
    /** Release 0.1.0's. Two like errors condemn a core, though it has passed every test. */
    FIRST,

    /** Only a failed test condemns a core, and an error in a job that met damaged memory counts against none. */
    EVIDENCE,

    /**
     * Where nothing else can save a job, adaptive retry weighs its time against the fail-safe's cost. An error that nothing explains
     * leaves its core under suspicion. A fault's length is timed from the guards. An agreement on a core whose fault
     * comes and goes needs one more run, and a short job gets that run after any mismatch.
     */
    PRICED;

    /** The one that an agent runs. */
    public static final Policy LATEST = PRICED;

    boolean needsEvidence() {
        return this != FIRST;
    }

    public boolean pricesFailSafe() {
        return compareTo(PRICED) >= 0;
    }

    boolean suspectsWhatIsUnexplained() {
        return compareTo(PRICED) >= 0;
    }

    boolean timesFaultsByGuards() {
        return compareTo(PRICED) >= 0;
    }

    boolean doubtsIntermittentCores() {
        return compareTo(PRICED) >= 0;
    }
}
