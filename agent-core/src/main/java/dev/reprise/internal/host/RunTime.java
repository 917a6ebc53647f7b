package dev.reprise.internal.host;

import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.internal.state.commissioning.Commissioning;

/** How long a law's run takes, for a plan. */
public final class RunTime {
    private RunTime() {}

    /** Commissions a task on this machine, in about this much time, and returns how long one run took. */
    public static long measure(Task<?> task, long budgetNanos) {
        return Commissioning.of(task, task.factory(), Platform.unpinned(), budgetNanos, false)
                .runNanos();
    }
}
