package dev.reprise.internal.job;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import org.jspecify.annotations.Nullable;

/** All that the task's thread knows of a standby pair. No method allocates, unless a law's state has taken a new shape. */
public interface StandbyLink {
    /** For an agent that has no standby directory. */
    StandbyLink NONE = new StandbyLink() {};

    /** Whether this process may run jobs. Asking shows that the application wants them run. */
    default boolean admits() {
        return true;
    }

    /** The same, for any other thread. */
    default boolean isActive() {
        return true;
    }

    /** The task's thread has come through a job, or past a paused task. */
    default void beat() {}

    /**
     * Leaves a task's verified state for the process that runs its next job.
     *
     * @param keptAt when the last job that is part of the state started, or -1
     * @param now the agent's time
     * @param inputs the last job's, if it has sound ones
     */
    default void publish(int task, long nextJob, long keptAt, long now, Image verified, @Nullable JobInputs inputs) {}

    /** Leaves the estimates and the quarantine, as {@code CorePool.save} writes them. */
    default void publishPool(long[] words, int length) {}
}
