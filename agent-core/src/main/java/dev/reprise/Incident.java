package dev.reprise;

import java.time.Duration;

/**
 * Something that went wrong, and what the agent did about it. Immutable.
 *
 * @param kind how it ended
 * @param task the task's name, or empty if it concerns only a core
 * @param job the job's number, or -1
 * @param time since the agent's start
 * @param core the core that was blamed or tested, or -1
 * @param description what happened, in plain words
 */
public record Incident(Kind kind, String task, long job, Duration time, int core, String description) {
    /** How an incident ended. Later versions may add kinds. */
    public enum Kind {
        /** An error was seen, and the job was still delivered. */
        RECOVERED,
        /** The fail-safe was called. */
        FAIL_SAFE,
        /** A core changed its state. */
        CORE,
        /** A core failed a test, so the jobs that it alone vouched for since its last pass may have been wrong. */
        DOUBT
    }

    @Override
    public String toString() {
        return task.isEmpty() ? description : task + " job " + job + ": " + description;
    }
}
