package dev.reprise.kernel.plan;

import dev.reprise.internal.base.text.Durations;
import dev.reprise.kernel.internal.response.Partition;
import dev.reprise.kernel.internal.response.PriorityAssignment;
import dev.reprise.kernel.internal.response.ResponseAnalysis;
import dev.reprise.kernel.internal.search.Demand;
import dev.reprise.kernel.internal.search.Search;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shares the cores by giving each task one of them, and a priority with which it preempts others there. */
final class FixedPriorities implements Scheme<PreemptivePlan> {
    private static final double QUICK = 0.02;

    private final double activation;
    private final long faultInterval;

    /** With no interval given, a plan should still have the time for one recovery. */
    private final long wantedInterval;

    private double spent;

    /** @param faultInterval in nanoseconds, or {@link ResponseAnalysis#NO_FAULTS} */
    FixedPriorities(double activation, long faultInterval) {
        this.activation = activation;
        this.faultInterval = faultInterval;
        wantedInterval = faultInterval == ResponseAnalysis.NO_FAULTS ? ResponseAnalysis.ONE_FAULT : faultInterval;
    }

    /** @throws IllegalArgumentException if only some of the tasks have a priority */
    static void requireAllOrNone(List<Timing> tasks) {
        for (Timing task : tasks) {
            boolean given = task.givenPriority().isPresent();
            if (given != tasks.get(0).givenPriority().isPresent()) {
                throw new IllegalArgumentException((given ? tasks.get(0) : task).subject() + " has no priority, but "
                        + (given ? task : tasks.get(0)) + " has; give one to every task, or to none");
            }
        }
    }

    @Override
    public List<String> obstacles(List<Timing> tasks, CoreCount count) {
        return Obstacles.ofAnyPlan(
                tasks, count, task -> faultInterval == ResponseAnalysis.NO_FAULTS ? 0 : Reserves.ofOneFault(task));
    }

    @Override
    public boolean fits(List<Timing> tasks, CoreCount count) {
        if (!obstacles(tasks, count).isEmpty()) {
            return false;
        }
        Partition partition = new Partition(unplaced(tasks, count), faultInterval);
        boolean found = partition.find(QUICK) != null;
        spent += (double) partition.work() / Search.WORK;
        return found;
    }

    @Override
    public @Nullable PreemptivePlan plan(List<Timing> tasks, CoreCount count, double effort) {
        PriorityAssignment unplaced = unplaced(tasks, count);
        PriorityAssignment placed = new Partition(unplaced, wantedInterval).find(Math.max(QUICK, effort / 2));
        if (placed == null && wantedInterval != faultInterval) {
            placed = new Partition(unplaced, faultInterval).find(Math.max(QUICK, effort / 2));
        }
        return placed == null ? null : plan(tasks, placed);
    }

    /** On one core the analysis is exact, if the tasks are independent and no two share a priority. */
    @Override
    public Reasons failure(List<Timing> tasks, CoreCount count) {
        if (count.cores() > 1) {
            return new Reasons(
                    List.of(
                            "The search found no way to share the cores, though one may exist. Add a core, split the heaviest task,"
                                    + " or protect fewer."),
                    false);
        }
        PriorityAssignment all = unplaced(tasks, count).onOneCore();
        int late = new ResponseAnalysis(all, faultInterval, Set.of()).firstMiss();
        boolean withoutFaults = !new ResponseAnalysis(all, ResponseAnalysis.NO_FAULTS, Set.of()).holds();
        List<Timing> above = IntStream.range(0, tasks.size())
                .filter(task -> task != late && all.priority(task) >= all.priority(late))
                .mapToObj(tasks::get)
                .toList();
        boolean exact =
                IntStream.range(0, tasks.size()).map(all::priority).distinct().count() == tasks.size()
                        && tasks.stream()
                                .allMatch(task -> task.links().isEmpty() && task.maxJitterNanos() == Demand.ANY);
        return new Reasons(
                List.of(tasks.get(late).subject() + " can miss its deadline of "
                        + Obstacles.time(tasks.get(late).deadline().toNanos())
                        + (above.isEmpty() ? "" : " behind " + Obstacles.names(above))
                        + (withoutFaults
                                ? "; lengthen its deadline, add a core, or protect fewer."
                                : " with a fault every " + Obstacles.time(faultInterval) + "; " + faultAdvice(all))),
                exact && withoutFaults);
    }

    @Override
    public PreemptivePlan withFallback(PreemptivePlan plan, PreemptivePlan fallback) {
        return new PriorityPlan(plan.cores(), plan.tasks(), plan.shortestFaultInterval(), Optional.of(fallback));
    }

    @Override
    public double spent() {
        return spent;
    }

    private static String faultAdvice(PriorityAssignment placed) {
        return shortestFaultInterval(placed)
                .map(least -> "the shortest fault interval that the tasks survive is " + Durations.exact(least) + '.')
                .orElse("even one recovery is too long, so lower a reserve or add a core.");
    }

    /** The tasks with their priorities: those given, or else by deadline, and among equals a producer first. */
    private PriorityAssignment unplaced(List<Timing> tasks, CoreCount count) {
        Chains chains = new Chains(tasks);
        List<Demand> demands = tasks.stream()
                .map(task -> count.demand(task, activation, Reserves.ofOneFault(task), chains.feeds(task), -1))
                .toList();
        List<Integer> byUrgency =
                Demand.producersFirst(
                                demands,
                                IntStream.range(0, tasks.size()).boxed().toList())
                        .stream()
                        .sorted(Comparator.comparing(task -> tasks.get(task).deadline()))
                        .toList();
        int[] priorities = new int[tasks.size()];
        for (int rank = 0; rank < tasks.size(); rank++) {
            int task = byUrgency.get(rank);
            priorities[task] = tasks.get(task).givenPriority().orElse(tasks.size() - rank);
        }
        return new PriorityAssignment(demands, priorities, count.cores());
    }

    private PreemptivePlan plan(List<Timing> tasks, PriorityAssignment placed) {
        ResponseAnalysis together = new ResponseAnalysis(placed, faultInterval, Set.of());
        Set<Integer> separated = separable(placed);
        ResponseAnalysis apart =
                separated.isEmpty() ? together : new ResponseAnalysis(placed, wantedInterval, separated);
        List<PreemptivePlan.TaskPlan> summaries = IntStream.range(0, tasks.size())
                .mapToObj(task -> summary(tasks.get(task), placed, task, together.bounds(task), apart.bounds(task)))
                .toList();
        return new PriorityPlan(placed.cores(), summaries, shortestFaultInterval(placed), Optional.empty());
    }

    /**
     * The tasks whose second replicas may wait. A fault then shows later, so recoveries can come closer together than faults, which
     * the tasks below must bear. So the lowest go first. A producer never waits, since its consumers would.
     */
    private Set<Integer> separable(PriorityAssignment placed) {
        Set<Integer> producers = new HashSet<>();
        placed.demands().forEach(demand -> demand.feeds().forEach(feed -> producers.add(feed.producer())));
        List<Integer> candidates = IntStream.range(0, placed.demands().size())
                .filter(task -> placed.demands().get(task).isApart() && !producers.contains(task))
                .boxed()
                .sorted(Comparator.comparingInt(placed::priority))
                .toList();
        long count = Bisection.lastThatHolds(
                0,
                candidates.size() + 1L,
                some -> new ResponseAnalysis(placed, wantedInterval, Set.copyOf(candidates.subList(0, (int) some)))
                        .holds());
        return Set.copyOf(candidates.subList(0, (int) count));
    }

    private static Optional<Duration> shortestFaultInterval(PriorityAssignment placed) {
        if (placed.demands().stream().allMatch(demand -> demand.reserve() == 0)) {
            return Optional.of(Duration.ZERO);
        } else if (!new ResponseAnalysis(placed, ResponseAnalysis.ONE_FAULT, Set.of()).holds()) {
            return Optional.empty();
        }
        // No job can meet two faults that are two of the longest deadlines apart.
        long harmless =
                2 * placed.demands().stream().mapToLong(Demand::deadline).max().orElse(0);
        long micros = Bisection.lastThatHolds(
                harmless / 1_000 + 1, 0, count -> new ResponseAnalysis(placed, count * 1_000, Set.of()).holds());
        return Optional.of(Duration.ofNanos(micros * 1_000));
    }

    private PreemptivePlan.TaskPlan summary(
            Timing task,
            PriorityAssignment placed,
            int index,
            ResponseAnalysis.Bounds together,
            ResponseAnalysis.Bounds apart) {
        int[] cores = placed.coresOf(index);

        long response = apart.offset() + together.span();
        return new PriorityPlan.Summary(
                task,
                cores[0],
                Arrays.stream(cores).skip(1).boxed().toList(),
                placed.priority(index),
                Duration.ofNanos(apart.offset()),
                Duration.ofNanos(apart.secondOffset()),
                Duration.ofNanos(Reserves.ofOneFault(task)),
                Duration.ofNanos(response),
                Duration.ofNanos(apart.end()),
                new Detection(task, activation).detection((double) apart.leastGap()),
                Duration.ofNanos(apart.jitter()),
                task.links().isEmpty() ? Optional.empty() : Optional.of(Duration.ofNanos(apart.age())));
    }
}
