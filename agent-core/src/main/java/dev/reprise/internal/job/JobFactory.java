package dev.reprise.internal.job;

import dev.reprise.Task;
import dev.reprise.internal.handoff.Thrown;
import dev.reprise.internal.health.TaskGuard;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.recovery.Rules;

/** Puts together the parts that take one task's jobs to their verdicts. */
final class JobFactory {
    private JobFactory() {}

    static Job of(int index, Task<?> task, Commission commission, Rules rules, Station station, Thrown thrown) {
        TaskStatus status = new TaskStatus(task, commission, station.clock());
        JobState state = new JobState(status.gate);
        JobTimes times = new JobTimes(task, station.clock());
        JobRecords records = new JobRecords(index, status, state, times, station);
        Port<?> port = new Port<>(task, status.mapping, records.incident);
        OutputRow first = new OutputRow(status.mapping);
        first.read(status.outputs);
        port.show(first, null);
        Cost runCost = new Cost(commission.runNanos());
        TaskGuard guard = new TaskGuard(
                index, commission, runCost, station.clock(), station.mover(), station.tests(), station.reports());
        FirstRuns runs = new FirstRuns(index, status, times, runCost, guard, station);
        Sensing sensing = new Sensing(status, port, times, records);
        Delivery delivery = new Delivery(status, state, times, port, sensing, runs, records, thrown);
        LaneActions actions = new LaneActions(status, commission, runs.lanes, guard, runCost, records, station);
        Recovery recovery =
                new Recovery(index, status, rules, state, times, runs, actions, guard, delivery, records, station);
        return new Job(index, status, state, times, sensing, runs, recovery, delivery);
    }
}
