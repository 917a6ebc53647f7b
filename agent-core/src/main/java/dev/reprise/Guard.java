package dev.reprise;

/**
 * When a core must pass the guard, a short self-test and some of the law's own known answers, before a result is let
 * out. The guard catches the fault that makes every run on one core agree on the same wrong value.
 */
public enum Guard {
    /** Two runs that agree are enough: plain TED and TEM. */
    NEVER,
    /** Before and after each retry on one core, and in every job on a core that is under suspicion, or that a task for two cores has to use alone. */
    ON_ERROR,
    /** As {@link #ON_ERROR}, and in every job, between its replicas. */
    ALWAYS,
    /**
     * As much as a tenth of the thread's time allows, up to a {@linkplain Task.Builder#guardActivation guard-activation} of 0.001. A result from one
     * core has passed at least one block of the self-test. The default.
     */
    AUTO
}
