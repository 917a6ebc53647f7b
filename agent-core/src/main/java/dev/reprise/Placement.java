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
    PARALLEL,
    /**
     * The strongest that the machine, the law and the deadline allow, which the agent chooses as it starts. With two cores that is parallel; or cross-core,
     * for a law that writes something shared or needs its own thread, and on a {@link Platform} of the application's own. The default.
     */
    AUTO
}
