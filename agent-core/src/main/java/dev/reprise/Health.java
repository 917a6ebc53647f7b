package dev.reprise;

import java.time.Duration;
import java.util.List;

/**
 * The agent's condition at one moment. Immutable.
 *
 * @param tasks each task, in the order given
 * @param cores each core that the agent uses
 * @param degraded whether a cross-core task has only one good core, or the only core left is not healthy
 * @param journalLoss how many records the journal has lost to a full ring or a failing disk
 */
public record Health(List<TaskHealth> tasks, List<CoreHealth> cores, boolean degraded, long journalLoss) {
    /** Copies the lists. */
    public Health {
        tasks = List.copyOf(tasks);
        cores = List.copyOf(cores);
    }

    /** The task of this name. */
    public TaskHealth task(String name) {
        return tasks.stream()
                .filter(task -> task.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no task named " + name));
    }

    /** The core of this number. */
    public CoreHealth core(int number) {
        return cores.stream()
                .filter(core -> core.core() == number)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the agent does not use core " + number));
    }

    /**
     * One task's counts since the agent started.
     *
     * @param name the task's name
     * @param delivered jobs whose outputs went to the actuator with no error seen
     * @param recovered jobs whose outputs went to the actuator after recovery
     * @param failSafes calls of the fail-safe
     * @param late jobs that got their verdict after their deadline
     * @param worstLatency the longest time from a job's start to its verdict
     * @param paused whether the task is paused
     */
    public record TaskHealth(
            String name,
            long delivered,
            long recovered,
            long failSafes,
            long late,
            Duration worstLatency,
            boolean paused) {}

    /**
     * One core.
     *
     * @param core its number on the platform
     * @param state whether it is in use
     * @param faultsLearned how many faults have been classified on it since the agent started
     * @param estimates how it is thought to fail
     */
    public record CoreHealth(int core, CoreState state, long faultsLearned, FaultProfile estimates) {}

    /** Where a core stands. */
    public enum CoreState {
        /** In use, or a spare. */
        HEALTHY,
        /** In diagnosis. It is used only if no core is healthy, and is then guarded in every job. */
        SUSPECT,
        /** Found faulty, but the last core, so it stays in use and is guarded in every job. */
        FAULTY,
        /** Found faulty, and out of use until an operator clears it. */
        QUARANTINED,
        /** The thread could not be moved to it. */
        UNAVAILABLE
    }
}
