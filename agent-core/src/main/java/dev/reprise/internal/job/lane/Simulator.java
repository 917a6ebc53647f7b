package dev.reprise.internal.job.lane;

/** Cores that one thread takes turns to be, in virtual time. With it, parallel lanes need no threads, and a run repeats exactly. */
public interface Simulator {
    /**
     * Runs work on a core as if it began about now, beside the caller, whose own time does not pass. Once that time has reached the
     * work's end, the simulator runs {@code ended}; which is never, if the work hangs.
     */
    void runBeside(int cpu, Runnable work, Runnable ended);

    /** The same for work that begins at a later time of the platform's, and that nobody waits for. It replaces any that the core has yet to begin. */
    void runBesideAt(long nanoTime, int cpu, Runnable work);

    /** Lets the caller's time pass until some work has ended, and at most until this time of the platform's. */
    void awaitWork(long nanoTime);
}
