package dev.reprise.internal.job;

/** What has come of a job's first runs. */
enum Outcome {
    /** The quorum in the {@link RunLog} may be delivered. */
    VERIFIED,

    /** A run failed, two differ, or their core is in doubt. Recovery goes on with the log's pair. */
    ERROR,

    /** Too few workers gave a result in time, and the job cannot be finished without them. */
    TOO_LATE,

    /** Each core that gave the result fails the same test. */
    SHARED_FAULT
}
