package dev.reprise.internal.lane;

import java.util.function.BooleanSupplier;

/** Gives workers their threads, and lets the task's thread wait for them. */
public interface Carriers {
    /** A carrier that has not started. */
    Carrier carry(Worker worker);

    /**
     * Waits until a condition holds, which only a worker's reply can bring about, or until a time of the agent's. The task's thread.
     *
     * @param spinUntil until when spinning is worth its while, and is in no worker's way
     */
    void await(BooleanSupplier condition, long spinUntil, long until);

    /** Ends the threads that can be ended. */
    void close();
}
