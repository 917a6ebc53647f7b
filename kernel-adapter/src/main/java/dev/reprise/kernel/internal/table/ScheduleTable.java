package dev.reprise.kernel.internal.table;

import java.util.List;

/**
 * What each thread does while so many cores are healthy.
 *
 * @param duties by thread. A thread beyond them has none
 * @param places by task, or empty to leave the cores to the agent
 */
public record ScheduleTable(int cores, List<Duty> duties, List<TaskPlacement> places) {

    /**
     * What one thread does.
     *
     * @param yields whether a thread of a lower priority is at home on its core, so that it must not spend idle time on tests
     * @param alone whether no other thread needs its core, except at the visits in its tables
     */
    public record Duty(List<ThreadSchedule> tables, boolean yields, boolean alone) {
        static final Duty NONE = new Duty(List.of(), true, false);
    }

    Duty duty(int thread) {
        return thread < duties.size() ? duties.get(thread) : Duty.NONE;
    }
}
