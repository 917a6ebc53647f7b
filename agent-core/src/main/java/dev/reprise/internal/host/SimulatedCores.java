package dev.reprise.internal.host;

/** What a harness gives an agent that has no threads, to run the workers of its parallel tasks in virtual time. */
public interface SimulatedCores {
    /** As {@link Simulator#runBeside}. */
    void runBeside(int cpu, Runnable work, Runnable ended);

    /** As {@link Simulator#awaitWork}. */
    void awaitWork(long nanoTime);
}
