package dev.reprise.internal.lane;

/** Where one replica runs. The task's thread calls it. Each result is of one job, so a late one is never taken for the next job's. */
public interface Lane {
    /** From {@link #poll}: there is no result for that job. No run ends so. */
    long PENDING = -1;

    /** In place of a core, for a job's first lane. */
    int FIRST = -1;

    /**
     * Chooses the core for the next run, gets ready to run there, and returns it.
     *
     * @param previous the core of the job's lane before this one, or {@link #FIRST}
     * @param afterHost whether the host has had the thread since that lane ran
     */
    int place(int previous, boolean afterHost);

    /** Starts a run of a job: from the verified state at step 0, or else from the replica's own checkpoint. */
    void submit(long job, int fromStep);

    /** How the run ended, as a {@link RunEnd}; or {@link #PENDING}. */
    long poll(long job);

    /** The core of the latest run. */
    int core();

    /** Gives up the latest run, and all that it did to the replica. */
    void abandon();
}
