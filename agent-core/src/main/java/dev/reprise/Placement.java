package dev.reprise;

/** Where the replicas of a job run. */
public enum Placement {
    /** One after the other, on one core. */
    SAME_CORE,
    /** Back to back, on two physical cores. With one good core, the task runs as {@link #SAME_CORE}, degraded. */
    CROSS_CORE
}
