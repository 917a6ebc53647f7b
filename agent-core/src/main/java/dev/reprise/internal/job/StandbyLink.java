package dev.reprise.internal.job;

/** All that the jobs know of a standby pair. The defaults are for an agent with none. Any thread; no method allocates. */
public interface StandbyLink {

    /** How long a process may take to open its devices and come to its first job, or to close. */
    long TRANSITION_NANOS = 10_000_000_000L;

    /** Whether this process may run jobs. */
    default boolean isActive() {
        return true;
    }

    /** Whether it is giving its work to another, or has, so that no job may begin. */
    default boolean isLeaving() {
        return false;
    }

    /** Whether the tasks are this process's to pause, resume or reset. That holds for as long as the caller has this object's lock. */
    default boolean isOwner() {
        return true;
    }

    /** The application wants a job of this task, though the process is not active. */
    default void wants(int task) {}

    default HandoverStore storeOf(int task) {
        return HandoverStore.NONE;
    }

    /** The estimates or the quarantine have changed. */
    default void publishCores() {}
}
