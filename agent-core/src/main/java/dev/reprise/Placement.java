package dev.reprise;

/** Where the replicas of a job run. */
public enum Placement {
    /** One after the other, on one core. */
    SAME_CORE,
    /** Back to back, on two physical cores. With one good core, the task runs as {@link #SAME_CORE}, degraded. */
    CROSS_CORE,
    /**
     * At the same time, on different physical cores, so that a job takes about as long as one run. The law then runs on the agent's
     * worker threads too, and must write no static field. With one good core, the task runs as {@link #SAME_CORE}, degraded.
     */
    PARALLEL
}
