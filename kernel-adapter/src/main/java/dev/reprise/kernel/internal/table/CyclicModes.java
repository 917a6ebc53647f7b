package dev.reprise.kernel.internal.table;

import dev.reprise.Task;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a plan of cyclic tables into a mode table, with a thread for each core. */
public final class CyclicModes {
    private final Plan plan;
    private final List<Task<?>> tasks;

    /** By task and job, its slots in the order of their replicas. */
    private final Map<Integer, Map<Integer, List<Plan.Slot>>> slots;

    private CyclicModes(Plan plan, List<Task<?>> tasks) {
        this.plan = plan;
        this.tasks = tasks;
        slots = plan.slots().stream()
                .sorted(Comparator.comparingInt(Plan.Slot::replica))
                .collect(Collectors.groupingBy(Plan.Slot::task, Collectors.groupingBy(Plan.Slot::job)));
    }

    /** @throws IllegalArgumentException unless the tasks are those of the plan */
    public static ModeTable of(Plan plan, Collection<? extends Task<?>> given) {
        List<Task<?>> tasks = TaskLookup.tasks(timings(plan), given, plan.placesReplicas() && plan.cores() == 1);
        if (!plan.placesReplicas()) {
            return ModeTable.onOneThread(tasks, periods(plan), new CyclicModes(plan, tasks).table(0));
        }
        List<ScheduleTable> schedules = Stream.iterate(
                        Optional.of(plan),
                        Optional::isPresent,
                        each -> each.orElseThrow().withOneCoreFewer())
                .map(each -> new CyclicModes(each.orElseThrow(), tasks).schedule(timings(plan)))
                .toList();
        return new ModeTable(tasks, periods(plan), schedules, Collections.nCopies(plan.cores(), 0));
    }

    private static List<Timing> timings(Plan plan) {
        return plan.tasks().stream().map(Plan.TaskPlan::timing).toList();
    }

    private static List<Duration> periods(Plan plan) {
        return timings(plan).stream().map(Timing::period).toList();
    }

    private ScheduleTable schedule(List<Timing> most) {
        List<ScheduleTable.Duty> duties = IntStream.range(0, plan.cores())
                .mapToObj(this::table)
                .map(table -> table.calls().isEmpty()
                        ? ScheduleTable.Duty.NONE
                        : new ScheduleTable.Duty(List.of(table), false, true))
                .toList();
        List<TaskPlacement> places = new ArrayList<>();
        for (Plan.TaskPlan task : plan.tasks()) {
            places.add(TaskPlacement.of(
                    tasks.get(places.size()), most.get(places.size()), task.timing(), task.core(), task.partners()));
        }
        return new ScheduleTable(plan.cores(), duties, places);
    }

    private ThreadSchedule table(int core) {
        List<ThreadSchedule.Call> calls = new ArrayList<>();
        List<ThreadSchedule.Span> visits = new ArrayList<>();
        for (Plan.Slot slot : plan.slots()) {
            if (plan.tasks().get(slot.task()).core() != core) {
                if (slot.core() == core) {
                    visits.add(new ThreadSchedule.Span(slot.startNanos(), slot.endNanos()));
                }
            } else if (isSplit(slot)) {
                calls.add(new ThreadSchedule.Call(
                        job(slot),
                        slot.replica() == 1 ? ThreadSchedule.Part.FIRST : ThreadSchedule.Part.SECOND,
                        slot.startNanos()));
            } else if (slot.replica() == 1) {
                calls.add(new ThreadSchedule.Call(job(slot), ThreadSchedule.Part.WHOLE, slot.startNanos()));
            }
        }
        return new ThreadSchedule(plan.hyperperiod().toNanos(), calls, visits);
    }

    private boolean isSplit(Plan.Slot slot) {
        List<Plan.Slot> own = slotsOf(slot.task(), slot.job());
        return own.size() == 2
                && own.get(0).core() == own.get(1).core()
                && own.get(1).startNanos() > own.get(0).endNanos();
    }

    private ThreadSchedule.Job job(Plan.Slot slot) {
        Plan.Slot first = slotsOf(slot.task(), slot.job()).get(0);
        Plan.Slot last = lastOf(slot.task(), slot.job());
        Timing timing = plan.tasks().get(slot.task()).timing();
        long release = slot.job() * timing.period().toNanos();
        List<ThreadSchedule.Producer> producers = TaskLookup.producers(tasks.get(slot.task()), tasks)
                .mapToObj(producer -> latestEnded(producer, first.startNanos()))
                .toList();
        return new ThreadSchedule.Job(
                slot.task(),
                release,
                last.endNanos() + last.slackNanos(),
                release + timing.deadline().toNanos(),
                producers,
                first.slackNanos() / 2);
    }

    /** A task's last job that is planned to have ended by some time, which may be one of the cycle before. */
    private ThreadSchedule.Producer latestEnded(int task, long time) {
        long period = plan.tasks().get(task).timing().period().toNanos();
        int job = (int) (time / period);
        return new ThreadSchedule.Producer(task, (lastOf(task, job).endNanos() <= time ? job : job - 1) * period);
    }

    private Plan.Slot lastOf(int task, int job) {
        List<Plan.Slot> own = slotsOf(task, job);
        return own.get(own.size() - 1);
    }

    private List<Plan.Slot> slotsOf(int task, int job) {
        return Objects.requireNonNull(Objects.requireNonNull(slots.get(task)).get(job));
    }
}
