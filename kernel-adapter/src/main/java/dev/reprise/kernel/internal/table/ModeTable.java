package dev.reprise.kernel.internal.table;

import dev.reprise.Task;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * All that an executive runs: its tasks, and a schedule for each number of healthy cores.
 *
 * @param periods by task, as planned
 * @param schedules from the most cores to the fewest
 * @param ranks by thread, how many priorities lie above its own
 */
public record ModeTable(
        List<Task<?>> tasks, List<Duration> periods, List<ScheduleTable> schedules, List<Integer> ranks) {

    /** One task, whose replicas run back to back at each release. */
    public static ModeTable of(Task<?> task) {
        long deadline = task.deadline().toNanos();
        ThreadSchedule.Job job = new ThreadSchedule.Job(0, 0, deadline, deadline, List.of(), 0);
        ThreadSchedule table = new ThreadSchedule(
                task.period().toNanos(),
                List.of(new ThreadSchedule.Call(job, ThreadSchedule.Part.WHOLE, 0)),
                List.of());
        return onOneThread(List.of(task), List.of(task.period()), table);
    }

    /** A table for one thread, whose cores the agent chooses. */
    static ModeTable onOneThread(List<Task<?>> tasks, List<Duration> periods, ThreadSchedule table) {
        ScheduleTable schedule =
                new ScheduleTable(1, List.of(new ScheduleTable.Duty(List.of(table), false, true)), List.of());
        return new ModeTable(tasks, periods, List.of(schedule), List.of(0));
    }

    /** The length of its first table. */
    public long cycleNanos() {
        return schedules.get(0).duties().stream()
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
        return schedules.get(0).cores();
    }

    /** The first schedule that needs no more cores than these, or else the last. */
    int scheduleFor(int healthyCores) {
        int schedule = 0;
        while (schedule < schedules.size() - 1 && schedules.get(schedule).cores() > healthyCores) {
            schedule++;
        }
        return schedule;
    }
}
