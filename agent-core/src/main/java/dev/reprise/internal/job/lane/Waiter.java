package dev.reprise.internal.job.lane;

import java.util.function.Predicate;

/** Lets one thread at a time wait for the workers. */
public interface Waiter {
    /**
     * Waits until a condition holds, which only a worker's reply can bring about, or until a time of the agent's.
     *
     * @param spinUntil until when spinning is worth its while, and is in no worker's way
     */
    <T> void await(Predicate<T> condition, T argument, long spinUntil, long until);
}
