package dev.reprise;

/** How many times a job runs, and what a retry is. */
public enum Protection {
    /** One run, and no recovery. Inputs and outputs are still checked. */
    NONE,
    /** Two runs, compared. A retry is a fresh pair, and there is never a vote. */
    TED,
    /** Two runs, compared. A retry is one more run, matched against the earlier ones. */
    TEM
}
