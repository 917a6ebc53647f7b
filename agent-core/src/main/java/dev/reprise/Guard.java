package dev.reprise;

/**
 * When a core must pass the guard, a short self-test and some of the law's own known answers, before a result is let
 * out. The guard catches the fault that makes every run on one core agree on the same wrong value.
 */
public enum Guard {
    /** Two runs that agree are enough: plain TED and TEM. */
    NEVER,
    /** Before and after each retry on one core, and in every job on a core that is under suspicion, or that a fault has left without a partner. */
    ON_ERROR,
    /** As {@link #ON_ERROR}, and in every job, between its replicas. */
    ALWAYS
}
