package dev.reprise.kernel.internal.table;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What to call, and when, in one cycle. Times count from the cycle's start. */
public record Table(List<Task<?>> tasks, long cycleNanos, List<Call> calls) {
    /** How much of a job a call runs. */
    public enum Part {
        WHOLE,
        FIRST,
        SECOND
    }

    /**
     * One call of the agent.
     *
     * @param limit by when any recovery must end, so that neither this job nor a later one misses
     */
    public record Call(int task, Part part, long start, long limit, long deadline) {}

    /** One task, whose replicas run back to back at each release. */
    public static Table of(Task<?> task) {
        long deadline = task.deadline().toNanos();
        return new Table(
                List.of(task), task.period().toNanos(), List.of(new Call(0, Part.WHOLE, 0, deadline, deadline)));
    }

    /** @throws IllegalArgumentException unless the tasks are those of the plan, by name, protection and placement */
    public static Table of(Plan plan, Collection<? extends Task<?>> given) {
        List<Task<?>> tasks = plan.tasks().stream()
                .<Task<?>>map(planned -> match(planned.timing(), given))
                .toList();
        for (Task<?> task : given) {
            if (!tasks.contains(task)) {
                throw new IllegalArgumentException("task " + task + " is not in the plan, and would never run");
            }
        }
        List<Call> calls = new ArrayList<>();
        Plan.Slot[] second = new Plan.Slot[tasks.size()];
        for (int i = plan.slots().size() - 1; i >= 0; i--) {
            Plan.Slot slot = plan.slots().get(i);
            Timing timing = plan.tasks().get(slot.task()).timing();
            second[slot.task()] = slot.replica() == 2
                            || timing.protection() == Protection.NONE
                            || timing.placement() == Placement.PARALLEL
                    ? slot
                    : second[slot.task()];
            Plan.Slot last = second[slot.task()];
            Part part = slot.replica() == 2 ? Part.SECOND : Part.FIRST;
            if (slot.replica() == 1 && last.startNanos() <= slot.endNanos()) {
                part = Part.WHOLE;
                if (last.replica() == 2) {
                    calls.remove(calls.size() - 1);
                }
            }
            long deadline =
                    slot.job() * timing.period().toNanos() + timing.deadline().toNanos();
            calls.add(new Call(slot.task(), part, slot.startNanos(), last.endNanos() + last.slackNanos(), deadline));
        }
        Collections.reverse(calls);
        return new Table(tasks, plan.hyperperiod().toNanos(), calls);
    }

    /** For each call of a parallel task, the start of the next such call, which may lie in the next cycle; for the others -1. */
    public long[] nextParallelStarts() {
        int[] parallel = IntStream.range(0, calls.size())
                .filter(call -> tasks.get(calls.get(call).task()).placement() == Placement.PARALLEL)
                .toArray();
        long[] starts = new long[calls.size()];
        Arrays.fill(starts, -1);
        for (int i = 0; i < parallel.length; i++) {
            starts[parallel[i]] = calls.get(parallel[(i + 1) % parallel.length]).start()
                    + (i + 1 == parallel.length ? cycleNanos : 0);
        }
        return starts;
    }

    private static Task<?> match(Timing timing, Collection<? extends Task<?>> given) {
        Task<?> task = given.stream()
                .filter(each -> each.name().equals(timing.name()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the plan has a task " + timing + ", but none of that name was given"));
        boolean sameRuns = (task.protection() == Protection.NONE) == (timing.protection() == Protection.NONE);
        if (!sameRuns || (task.protection() != Protection.NONE && task.placement() != timing.placement())) {
            throw new IllegalArgumentException(
                    "task " + task + " has another protection or placement than in the plan");
        }
        return task;
    }
}
