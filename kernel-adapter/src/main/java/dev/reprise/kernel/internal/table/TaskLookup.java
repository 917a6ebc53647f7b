package dev.reprise.kernel.internal.table;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.kernel.plan.Timing;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the tasks that a plan names. */
final class TaskLookup {
    private TaskLookup() {}

    /**
     * The tasks in the plan's order.
     *
     * @param oneCore whether the plan has put every task's replicas on one core, for want of another
     * @throws IllegalArgumentException unless they are those of the plan, by name, protection and placement
     */
    static List<Task<?>> tasks(List<Timing> planned, Collection<? extends Task<?>> given, boolean oneCore) {
        List<Task<?>> tasks = planned.stream()
                .<Task<?>>map(timing -> match(timing, given, oneCore))
                .toList();
        for (Task<?> task : given) {
            if (!tasks.contains(task)) {
                throw new IllegalArgumentException("task " + task + " is not in the plan, and would never run");
            }
        }
        return tasks;
    }

    /** The places of a task's producers among the tasks. */
    static IntStream producers(Task<?> consumer, List<Task<?>> tasks) {
        return consumer.links().stream()
                .mapToInt(link -> tasks.indexOf(link.producer()))
                .filter(task -> task >= 0);
    }

    /** Two runs on one core fit the slot of a cross-core job, which the planner may have chosen for a timing that names no placement. */
    private static boolean fits(Placement own, Placement planned) {
        return own == planned
                || own == Placement.AUTO
                || (own == Placement.SAME_CORE && planned == Placement.CROSS_CORE);
    }

    private static Task<?> match(Timing timing, Collection<? extends Task<?>> given, boolean oneCore) {
        Task<?> task = given.stream()
                .filter(each -> each.name().equals(timing.name()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the plan has a task " + timing + ", but none of that name was given"));
        boolean once = task.protection() == Protection.NONE;
        if (once != (timing.protection() == Protection.NONE)
                || (!once && !oneCore && !fits(task.placement(), timing.placement()))) {
            throw new IllegalArgumentException(
                    "task " + task + " has another protection or placement than in the plan");
        }
        return task;
    }
}
