package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Log;
import java.util.List;

/** Tells in the log what commissioning found of each task, and its {@link Coverage}. */
final class StartupLog {
    private StartupLog() {}

    /** @param cores how many the agent has */
    static void tell(List<Task<?>> tasks, Preparation preparation, Health health, int cores) {
        Log log = Log.of(RecoveryAgent.class);
        for (int place = 0; place < tasks.size(); place++) {
            Task<?> task = tasks.get(place);
            for (String warning : preparation.commissions().get(place).facts().warnings()) {
                log.warn("task {}: {}", task, warning);
            }
            if (Coverage.lacksFailSafe(task)) {
                log.warn("task {}: {}", task, health.task(task.name()).coverage());
            } else {
                log.info("task {}: {}", task, health.task(task.name()).coverage());
            }
            if (task.placement() == Placement.PARALLEL && cores < task.replicas()) {
                log.warn(
                        "task {}: its {} parallel replicas need a core each, so it runs degraded, {}",
                        task,
                        task.replicas(),
                        cores == 1 ? "as same-core" : "with two");
            }
        }
    }
}
