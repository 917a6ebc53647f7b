package dev.reprise;

/** What became of a job. */
public enum Verdict {
    /** The outputs went to the actuator, and no error was seen. */
    DELIVERED,
    /** The outputs went to the actuator, after recovery from an error. */
    RECOVERED,
    /** The fail-safe was called. */
    FAIL_SAFE,
    /** No job was started, because the task is paused or the agent is closed. */
    SKIPPED;

    /** Whether the outputs went to the actuator, with or without recovery. */
    public boolean actuated() {
        return this == DELIVERED || this == RECOVERED;
    }
}
