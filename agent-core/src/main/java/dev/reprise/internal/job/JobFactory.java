package dev.reprise.internal.job;

import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.job.lane.AimedLane;
import dev.reprise.internal.job.lane.CallerLane;
import dev.reprise.internal.job.lane.InlineLane;
import dev.reprise.internal.job.lane.MovedLane;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.util.List;
import java.util.stream.IntStream;

/** Puts together the parts that take one task's jobs to their verdicts. */
final class JobFactory {
    private JobFactory() {}

    /** @param all every task's status, since any may feed this one */
    static Job of(TaskBinding binding, List<TaskStatus> all, CommissionedLaw commission, Rules rules, Thrown thrown) {
        int index = binding.task;
        TaskStatus status = all.get(index);
        Task<?> task = status.task;
        JobState state = new JobState(status.gate);
        JobTimes times = new JobTimes(task, binding.clock());
        JobRecords records = new JobRecords(index, status, state, times, binding);
        CallbackInstance<?> port = new CallbackInstance<>(task, status.mapping, records.incident);
        OutputRow first = new OutputRow(status.mapping);
        first.read(status.outputs);
        port.show(first, null);
        CostEstimate runCost = new CostEstimate(commission.runNanos());
        TaskGuard guard = new TaskGuard(index, task, commission, runCost, binding.clock(), binding.context().tests);
        CallerLane[] lanes = lanes(status, binding.mover());
        binding.onMove(context -> {
            context.tests.adopt(index);
            for (CallerLane lane : lanes) {
                lane.use(context.mover);
            }
        });
        FirstRuns serial = new FirstRuns(index, lanes, status, times, runCost, guard, binding);
        Runs runs = serial;
        if (lanes instanceof AimedLane[] pair) {
            SerialFallback fallback = new SerialFallback(pair, serial, status, runCost, guard, records, binding);
            runs = new ParallelRuns(status, times, runCost, serial, guard, fallback, records, binding);
        }
        Links<?> links = new Links<>(port, all, status.feeds, records.incident);
        Sensing sensing = new Sensing(status, port, links, times, records);
        Delivery delivery = new Delivery(status, state, times, port, sensing, runs, guard, binding, records, thrown);
        LaneActions actions = new LaneActions(status, commission, lanes, guard, runCost, records, binding);
        Recovery recovery =
                new Recovery(index, status, rules, state, times, serial, actions, guard, delivery, records, binding);
        return new Job(binding, status, guard, state, times, sensing, runs, recovery, delivery, records);
    }

    /** The lanes of the task's own thread. */
    private static CallerLane[] lanes(TaskStatus status, ThreadMover mover) {
        IntStream indices = IntStream.range(0, status.task.protection() == Protection.NONE ? 1 : 2);
        return switch (status.deployment.placement()) {
            case SAME_CORE, AUTO ->
                indices.mapToObj(i -> new InlineLane(i, status.replicas, status.inputs, mover))
                        .toArray(CallerLane[]::new);
            case CROSS_CORE ->
                indices.mapToObj(i -> new MovedLane(i, status.replicas, status.inputs, mover))
                        .toArray(CallerLane[]::new);
            case PARALLEL ->
                indices.mapToObj(i -> new AimedLane(i, status.replicas, status.inputs, mover))
                        .toArray(AimedLane[]::new);
        };
    }
}
