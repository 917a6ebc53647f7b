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

/** Turns a plan of fixed priorities into a programme, with a thread for each priority and core. */
public final class PriorityProgramme {
    /** With one for the watchdog, these are all that Linux has. */
    private static final int MOST_PRIORITIES = 98;

    private final PreemptivePlan plan;
    private final List<PreemptivePlan.TaskPlan> planned;
    private final List<Task<?>> tasks;

    /** By task. */
    private final List<Seat> seats;

    /** A thread: how many priorities lie above its own, and which of that priority's threads it is. */
    private record Seat(int rank, int nth) {}

    private PriorityProgramme(PreemptivePlan plan, List<Task<?>> tasks) {
        this.plan = plan;
        this.tasks = tasks;
        planned = plan.tasks();
        seats = planned.stream().map(this::seat).toList();
    }

    /** @throws IllegalArgumentException unless the tasks are those of the plan, or if it has too many priorities */
    public static Programme of(PreemptivePlan plan, Collection<? extends Task<?>> given) {
        List<Timing> timings =
                plan.tasks().stream().map(PreemptivePlan.TaskPlan::timing).toList();
        List<Task<?>> tasks = Matching.tasks(timings, given, plan.cores() == 1);
        List<PriorityProgramme> each = Stream.iterate(
                        Optional.of(plan),
                        Optional::isPresent,
                        last -> last.orElseThrow().withOneCoreFewer())
                .map(one -> new PriorityProgramme(one.orElseThrow(), tasks))
                .toList();
        List<Seat> threads = each.stream()
                .flatMap(one -> one.seats.stream())
                .distinct()
                .sorted(Comparator.comparingInt(Seat::rank).thenComparingInt(Seat::nth))
                .toList();
        Programme programme = new Programme(
                tasks,
                timings.stream().map(Timing::period).toList(),
                each.stream().map(one -> one.roster(threads, timings)).toList(),
                threads.stream().map(Seat::rank).toList());
        if (programme.priorities() > MOST_PRIORITIES) {
            throw new IllegalArgumentException(
                    "the plan has " + programme.priorities() + " priorities, and an executive runs at most "
                            + MOST_PRIORITIES + "; give tasks of like deadlines one priority");
        }
        return programme;
    }

    private Seat seat(PreemptivePlan.TaskPlan task) {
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
        return new Seat((int) above, (int) before);
    }

    private Roster roster(List<Seat> threads, List<Timing> most) {
        List<Place> places = IntStream.range(0, tasks.size())
                .mapToObj(i -> Place.of(
                        tasks.get(i),
                        most.get(i),
                        planned.get(i).timing(),
                        planned.get(i).core(),
                        planned.get(i).partners()))
                .toList();
        return new Roster(plan.cores(), threads.stream().map(this::duty).toList(), places);
    }

    private Roster.Duty duty(Seat thread) {
        List<Integer> own = IntStream.range(0, tasks.size())
                .filter(task -> seats.get(task).equals(thread))
                .boxed()
                .toList();
        if (own.isEmpty()) {
            return Roster.Duty.NONE;
        }
        PreemptivePlan.TaskPlan any = planned.get(own.get(0));
        boolean yields =
                planned.stream().anyMatch(other -> other.core() == any.core() && other.priority() < any.priority());
        boolean alone =
                planned.stream().filter(other -> uses(other, any.core())).count() == own.size();
        return new Roster.Duty(own.stream().map(this::table).toList(), yields, alone);
    }

    private Table table(int index) {
        PreemptivePlan.TaskPlan task = planned.get(index);
        long deadline = task.timing().deadline().toNanos();
        long limit = Math.min(deadline, task.latency().toNanos() + leastSlackBelow(index) / 2);
        List<Table.Producer> producers = Matching.producers(tasks.get(index), tasks)
                .filter(producer -> comesFirst(planned.get(producer), task))
                .mapToObj(producer -> new Table.Producer(producer, 0))
                .toList();
        Table.Job job = new Table.Job(
                index,
                0,
                limit,
                deadline,
                producers,
                (deadline - task.response().toNanos()) / 2);
        long offset = task.offset().toNanos();
        List<Table.Call> calls = task.secondOffset().equals(task.offset())
                ? List.of(new Table.Call(job, Table.Part.WHOLE, offset))
                : List.of(
                        new Table.Call(job, Table.Part.FIRST, offset),
                        new Table.Call(
                                job, Table.Part.SECOND, task.secondOffset().toNanos()));
        return new Table(task.timing().period().toNanos(), calls, List.of());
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
                .mapToLong(PriorityProgramme::slack)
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
