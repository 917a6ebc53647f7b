package dev.reprise;

import java.io.IOException;
import java.time.Duration;

/**
 * Tells something outside the JVM, such as a supervisor or a watchdog, that the loop lives. The agent calls it on a thread of its own, so
 * it may allocate and block. What it throws is logged, and it is called again. reprise-kernel-adapter has {@code Heartbeats} for Linux.
 */
public interface Heartbeat {
    /** The least time between two beats. It is asked once. */
    Duration interval();

    /**
     * The task's thread has just given a verdict: an output or a fail-safe. The watchdog's fail-safes do not count, and there is no beat while a thread is stuck or a task is overdue. It also beats while a task is paused, in a standby, and for up to 10 s while the process takes over or closes.
     */
    void beat(Health.Role role) throws IOException;

    /** The agent has closed in good order, so the silence that follows is no failure. It is not called if a job is stuck. */
    default void end() throws IOException {}
}
