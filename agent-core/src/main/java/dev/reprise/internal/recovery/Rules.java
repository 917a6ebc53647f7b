package dev.reprise.internal.recovery;

import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.Task;

/**
 * A task's settings, as far as recovery needs them.
 *
 * @param setupNanos the stated cost of switching to a spare, beyond the move and the guard
 */
public record Rules(
        Protection protection,
        Guard guard,
        RetryRule retry,
        int steps,
        int checkpointInterval,
        int rollbacksToLast,
        int rollbacksToEarlier,
        long setupNanos) {

    public static Rules of(Task<?> task, int steps, long setupNanos) {
        return new Rules(
                task.protection(),
                task.guard(),
                RetryRule.of(task.retry(), task.period()),
                steps,
                task.checkpointInterval(),
                task.rollbacksToLast(),
                task.rollbacksToEarlier(),
                setupNanos);
    }
}
