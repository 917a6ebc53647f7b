package dev.reprise.internal.job.lane;

import java.util.function.BooleanSupplier;

/** Lets one thread at a time wait for the workers. */
public interface Waiter {
    /**
     * Waits until a condition holds, which only a worker's reply can bring about, or until a time of the agent's.
     *
     * @param spinUntil until when spinning is worth its while, and is in no worker's way
     */
    void await(BooleanSupplier condition, long spinUntil, long until);
}
