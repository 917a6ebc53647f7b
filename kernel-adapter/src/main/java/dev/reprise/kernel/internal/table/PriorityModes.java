package dev.reprise.kernel.internal.table;

import dev.reprise.Task;
import dev.reprise.kernel.plan.PreemptivePlan;
import dev.reprise.kernel.plan.Timing;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a plan of fixed priorities into a mode table, with a thread for each priority and core. */
public final class PriorityModes {
    /** With one for the watchdog, these are all that Linux has. */
    private static final int MOST_PRIORITIES = 98;

    private final PreemptivePlan plan;
    private final List<PreemptivePlan.TaskPlan> planned;
    private final List<Task<?>> tasks;

    /** By task. */
    private final List<ThreadRank> threadOfTask;

    /** A thread: how many priorities lie above its own, and which of that priority's threads it is. */
    private record ThreadRank(int rank, int nth) {}

    private PriorityModes(PreemptivePlan plan, List<Task<?>> tasks) {
        this.plan = plan;
        this.tasks = tasks;
        planned = plan.tasks();
        threadOfTask = planned.stream().map(this::threadOf).toList();
    }

    /** @throws IllegalArgumentException unless the tasks are those of the plan, or if it has too many priorities */
    public static ModeTable of(PreemptivePlan plan, Collection<? extends Task<?>> given) {
        List<Timing> timings =
                plan.tasks().stream().map(PreemptivePlan.TaskPlan::timing).toList();
        List<Task<?>> tasks = TaskLookup.tasks(timings, given, plan.cores() == 1);
        List<PriorityModes> each = Stream.iterate(
                        Optional.of(plan),
                        Optional::isPresent,
                        last -> last.orElseThrow().withOneCoreFewer())
                .map(one -> new PriorityModes(one.orElseThrow(), tasks))
                .toList();
        List<ThreadRank> threads = each.stream()
                .flatMap(one -> one.threadOfTask.stream())
                .distinct()
                .sorted(Comparator.comparingInt(ThreadRank::rank).thenComparingInt(ThreadRank::nth))
                .toList();
        ModeTable modes = new ModeTable(
                tasks,
                timings.stream().map(Timing::period).toList(),
                each.stream().map(one -> one.schedule(threads, timings)).toList(),
                threads.stream().map(ThreadRank::rank).toList());
        if (modes.priorities() > MOST_PRIORITIES) {
            throw new IllegalArgumentException(
                    "the plan has " + modes.priorities() + " priorities, and an executive runs at most "
                            + MOST_PRIORITIES + "; give tasks of like deadlines one priority");
        }
        return modes;
    }

    private ThreadRank threadOf(PreemptivePlan.TaskPlan task) {
        long above = planned.stream()
                .mapToInt(PreemptivePlan.TaskPlan::priority)
                .filter(other -> other > task.priority())
                .distinct()
                .count();
        long before = planned.stream()
                .filter(other -> other.priority() == task.priority() && other.core() < task.core())
                .mapToInt(PreemptivePlan.TaskPlan::core)
                .distinct()
                .count();
        return new ThreadRank((int) above, (int) before);
    }

    private ScheduleTable schedule(List<ThreadRank> threads, List<Timing> most) {
        List<TaskPlacement> places = IntStream.range(0, tasks.size())
                .mapToObj(i -> TaskPlacement.of(
                        tasks.get(i),
                        most.get(i),
                        planned.get(i).timing(),
                        planned.get(i).core(),
                        planned.get(i).partners()))
                .toList();
        return new ScheduleTable(plan.cores(), threads.stream().map(this::duty).toList(), places);
    }

    private ScheduleTable.Duty duty(ThreadRank thread) {
        List<Integer> own = IntStream.range(0, tasks.size())
                .filter(task -> threadOfTask.get(task).equals(thread))
                .boxed()
                .toList();
        if (own.isEmpty()) {
            return ScheduleTable.Duty.NONE;
        }
        PreemptivePlan.TaskPlan any = planned.get(own.get(0));
        boolean yields =
                planned.stream().anyMatch(other -> other.core() == any.core() && other.priority() < any.priority());
        boolean alone =
                planned.stream().filter(other -> uses(other, any.core())).count() == own.size();
        return new ScheduleTable.Duty(own.stream().map(this::table).toList(), yields, alone);
    }

    private ThreadSchedule table(int index) {
        PreemptivePlan.TaskPlan task = planned.get(index);
        long deadline = task.timing().deadline().toNanos();
        long limit = Math.min(deadline, task.latency().toNanos() + leastSlackBelow(index) / 2);
        List<ThreadSchedule.Producer> producers = TaskLookup.producers(tasks.get(index), tasks)
                .filter(producer -> comesFirst(planned.get(producer), task))
                .mapToObj(producer -> new ThreadSchedule.Producer(producer, 0))
                .toList();
        ThreadSchedule.Job job = new ThreadSchedule.Job(
                index,
                0,
                limit,
                deadline,
                producers,
                (deadline - task.response().toNanos()) / 2);
        long offset = task.offset().toNanos();
        List<ThreadSchedule.Call> calls = task.secondOffset().equals(task.offset())
                ? List.of(new ThreadSchedule.Call(job, ThreadSchedule.Part.WHOLE, offset))
                : List.of(
                        new ThreadSchedule.Call(job, ThreadSchedule.Part.FIRST, offset),
                        new ThreadSchedule.Call(
                                job,
                                ThreadSchedule.Part.SECOND,
                                task.secondOffset().toNanos()));
        return new ThreadSchedule(task.timing().period().toNanos(), calls, List.of());
    }

    /** The least time to spare among the tasks that one can delay. */
    private long leastSlackBelow(int index) {
        PreemptivePlan.TaskPlan task = planned.get(index);
        return IntStream.range(0, planned.size())
                .filter(other -> other != index)
                .mapToObj(planned::get)
                .filter(other -> other.priority() <= task.priority())
                .filter(other ->
                        uses(other, task.core()) || task.partners().stream().anyMatch(core -> uses(other, core)))
                .mapToLong(PriorityModes::slack)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    private static boolean comesFirst(PreemptivePlan.TaskPlan producer, PreemptivePlan.TaskPlan consumer) {
        return consumer.offset().compareTo(producer.latency()) >= 0
                || (producer.core() == consumer.core()
                        && producer.priority() >= consumer.priority()
                        && producer.secondOffset().compareTo(consumer.offset()) <= 0);
    }

    private static boolean uses(PreemptivePlan.TaskPlan task, int core) {
        return task.core() == core || task.partners().contains(core);
    }

    private static long slack(PreemptivePlan.TaskPlan task) {
        return task.timing().deadline().minus(task.latency()).toNanos();
    }
}
