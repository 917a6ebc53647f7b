package dev.reprise.internal.state.replica;

/** What the agent may find out while it runs, short of an error. Journals store the ordinal. */
public enum Notice {
    /** A callback wrote a field that is no input. */
    STATE_WRITTEN,
    /** One replica's copy of a table had changed. */
    TABLE_REPAIRED,
    /** The law changed what was taken for a table. */
    TABLE_CHANGED,
    /** Only in journals of 0.1.0, which went on after a large shared constant had changed. */
    SHARED_CHANGED,
    /** A seal was broken, and another copy was sound. */
    MEMORY_REPAIRED,
    /** Only in journals of 0.1.0, which cut the guard short. */
    GUARD_DOES_NOT_FIT,
    /** The time between jobs has long been too short for a round of tests. */
    TESTS_DO_NOT_FIT,
    /** This process was a standby, and has become active. */
    TOOK_OVER,
    /** This process has started, and goes on from the state that an earlier one left. */
    RESUMED,
    /** A task cannot go on from the state that another process left. */
    STARTED_ANEW,
    /** A job stopped waiting for a worker. */
    WORKER_LATE,
    /** A worker's run has not ended within the hang timeout. The name is its core's number. */
    WORKER_LOST,
    /** A run that ended after its job had been delivered gave another result. The name is its core's number. */
    OUTVOTED,
    /** Only in journals of 0.1.0, which cut the screening short. */
    SCREENING_CUT_SHORT,
    /** The plan for the cores that are left gives the task less protection. The name says how it now runs. */
    PROTECTION_SHED,
    /** The task has all its protection again. */
    PROTECTION_RESTORED,
    /** The name, if there is one, is the setting that has done this in an operator's place. So it is for a reset. */
    TASK_PAUSED,
    TASK_RESUMED,
    TASK_RESET,
    /** An input had more events than are held. */
    EVENTS_DROPPED,
    /** Two cores fail one of the law's own tests alike. */
    LAW_CHANGED,
    /** Two cores fail a test task. The name is its number. */
    TEST_TASK_FAILS,
    /** The guard has made a job late. */
    GUARD_MAKES_LATE,
    /** The time between jobs has long been too short for a round of tests, so a suspect core gets it all the same. */
    TESTS_OVERRUN,
    /** A constant that the replicas share keeps changing or cannot be put back, and the outputs have stopped. */
    CONSTANT_CHANGED,
    /** The task was paused in the process before this one. */
    STILL_PAUSED,
    /** The standby directory no longer holds what a successor needs. The name says why. */
    DIRECTORY_LOST,
    DIRECTORY_RESTORED,
    /** A constant that the replicas share had changed, and has been put back. */
    CONSTANT_RESTORED,
    /** The law itself writes what was taken for a shared constant. */
    CONSTANT_WRITTEN,
    /** The law repeats its recorded jobs again, since its code has been compiled anew. */
    CODE_RELOADED,
    /** This process has the work of another version: as a candidate, or as the version before. */
    PROMOTED,
    TAKEN_BACK,
    /** A path of the other version's state could not be mapped. */
    PATH_ANEW,
    /** A core would have been taken out on the word of the law's code alone. */
    CODE_SUSPECTED
}
