package dev.reprise.internal.job.lane;

/** Gives workers their threads, and lets the tasks' threads wait for them. */
public interface WorkerCarriers {
    /** A carrier that has not started. */
    WorkerCarrier carry(Worker worker);

    /** For one more thread that runs jobs. */
    Waiter newWaiter();

    /** Ends the threads that can be ended. */
    void close();
}
