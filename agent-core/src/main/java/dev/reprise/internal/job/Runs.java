package dev.reprise.internal.job;

/** A job's first run on each of its lanes, and the vote on their results. */
interface Runs {
    /** From {@link #vote}: too few workers gave a result in time, and the job cannot be finished without them. */
    int TOO_LATE = -1;

    /** From {@link #vote}: each core that gave the result fails the same test. */
    int SHARED_FAULT = -2;

    /**
     * Does what can be done before the host may take the thread.
     *
     * @param hostFollows whether it will
     */
    void start(long job, boolean hostFollows);

    /** Returns the set of the replicas whose result may be delivered; {@link Vote#NO_QUORUM}, for recovery to take over; or one of the above. */
    int vote(long job);

    /** The core that is known to have run the first lane. */
    int firstCore();

    int lastCore();

    /** Gives up the job's runs. */
    void abandon();

    /** Does what was left until the job had its verdict. */
    default void afterVerdict() {}

    /** Tells the task's next job when the parallel job after it is due. */
    default void announce(long time) {}
}
