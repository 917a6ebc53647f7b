package dev.reprise.kernel.internal.table;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.plan.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a plan puts a task's replicas, and what that costs it.
 *
 * @param partners the cores of its other replicas, one bit each
 * @param shed how it runs, in words, if that is with less than its own protection
 */
public record TaskPlacement(
        int home,
        int partners,
        Placement placement,
        boolean replicated,
        @Nullable String shed) {

    /** @param most the task as the plan for all cores has it */
    static TaskPlacement of(Task<?> task, Timing most, Timing planned, int home, List<Integer> partners) {
        int set = partners.stream().mapToInt(core -> 1 << core).sum();
        return new TaskPlacement(
                home, set, planned.placement(), planned.protection() != Protection.NONE, shed(task, most, planned));
    }

    /** What has the task run there. */
    Runnable assignment(Host host, Task<?> task) {
        return host.assignment(task, home, partners, placement, replicated, shed);
    }

    private static @Nullable String shed(Task<?> task, Timing most, Timing planned) {
        if (planned.protection() == Protection.NONE) {
            return task.protection() == Protection.NONE ? null : "once, with no comparison";
        }
        List<String> losses = new ArrayList<>();
        Placement wanted = task.placement() == Placement.AUTO ? most.placement() : task.placement();
        if (planned.placement() == Placement.SAME_CORE && wanted != Placement.SAME_CORE) {
            losses.add("on one core");
        } else if (planned.placement() == Placement.PARALLEL && planned.replicas() < task.replicas()) {
            losses.add("on two cores");
        }
        if (planned.protection() != most.protection()) {
            losses.add("with no time reserved for recovery");
        }
        return losses.isEmpty() ? null : String.join(", ", losses);
    }
}
