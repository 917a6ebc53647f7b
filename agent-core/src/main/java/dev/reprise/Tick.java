package dev.reprise;

/** Time as a law sees it: the same for every replica of a job, and journaled. Valid only during the call. */
public interface Tick {
    /** The job's number within its task, from 0. */
    long job();

    /** The step within the job, from 0. */
    int step();

    /** The time from the agent's start to this job's start. */
    long timeNanos();

    /**
     * The time since the last job whose result was kept, so it spans any fail-safes. Always positive. It is the period
     * in the first job, and in the first after a reset or a pause.
     */
    long elapsedNanos();

    /** {@link #timeNanos()} in seconds. */
    default double timeSeconds() {
        return timeNanos() / 1e9;
    }

    /** {@link #elapsedNanos()} in seconds. */
    default double elapsedSeconds() {
        return elapsedNanos() / 1e9;
    }
}
