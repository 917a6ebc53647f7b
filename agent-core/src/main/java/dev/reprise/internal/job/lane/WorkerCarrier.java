package dev.reprise.internal.job.lane;

/** The thread of one {@link Worker}, real or simulated. */
public interface WorkerCarrier {
    void start();

    /** The worker has an order. The task's thread. */
    void wake();

    /** The worker is lost, so its thread must keep out of the others' way, and end if it ever can. The watchdog. */
    void demote();

    /** Whether the thread has ended. Any thread. */
    boolean hasEnded();
}
