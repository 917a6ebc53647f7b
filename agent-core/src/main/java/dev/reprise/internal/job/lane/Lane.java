package dev.reprise.internal.job.lane;

import dev.reprise.internal.state.image.Image;

/** Where one replica runs. The task's thread calls it. Each result is of one job, so a late one is never taken for the next job's. */
public interface Lane {
    /** From {@link #poll}: there is no result for that job. No run ends so. */
    long PENDING = -1;

    /** Starts a run of a job, from the verified state. */
    void submit(long job);

    /** How the run ended, as a {@link RunEnd}; or {@link #PENDING}. */
    long poll(long job);

    /** What a completed run left, for the vote. */
    Image result();

    /** Which of the task's replicas it runs. */
    int slot();

    /** The core of the latest run. */
    int core();

    /** Gives up the latest run, and all that it did to the replica. */
    void abandon();
}
