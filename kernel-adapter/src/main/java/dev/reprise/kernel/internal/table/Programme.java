package dev.reprise.kernel.internal.table;

import dev.reprise.Task;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * All that an executive runs: its tasks, and a roster for each number of healthy cores.
 *
 * @param periods by task, as planned
 * @param rosters from the most cores to the fewest
 * @param ranks by thread, how many priorities lie above its own
 */
public record Programme(List<Task<?>> tasks, List<Duration> periods, List<Roster> rosters, List<Integer> ranks) {

    /** One task, whose replicas run back to back at each release. */
    public static Programme of(Task<?> task) {
        long deadline = task.deadline().toNanos();
        Table.Job job = new Table.Job(0, 0, deadline, deadline, List.of(), 0);
        Table table = new Table(task.period().toNanos(), List.of(new Table.Call(job, Table.Part.WHOLE, 0)), List.of());
        return onOneThread(List.of(task), List.of(task.period()), table);
    }

    /** A table for one thread, whose cores the agent chooses. */
    static Programme onOneThread(List<Task<?>> tasks, List<Duration> periods, Table table) {
        Roster roster = new Roster(1, List.of(new Roster.Duty(List.of(table), false, true)), List.of());
        return new Programme(tasks, periods, List.of(roster), List.of(0));
    }

    /** The length of its first table. */
    public long cycleNanos() {
        return rosters.get(0).duties().stream()
                .flatMap(duty -> duty.tables().stream())
                .findFirst()
                .orElseThrow()
                .cycleNanos();
    }

    public int threads() {
        return ranks.size();
    }

    /** How many priorities its threads have. */
    public int priorities() {
        return Collections.max(ranks) + 1;
    }

    /** How many cores the whole plan is for. */
    public int cores() {
        return rosters.get(0).cores();
    }

    /** The first roster that needs no more cores than these, or else the last. */
    int rosterFor(int healthyCores) {
        int roster = 0;
        while (roster < rosters.size() - 1 && rosters.get(roster).cores() > healthyCores) {
            roster++;
        }
        return roster;
    }
}
