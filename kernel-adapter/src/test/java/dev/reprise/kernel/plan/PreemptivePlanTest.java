package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.micros;
import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.kernel.plan.PreemptivePlan.TaskPlan;
import dev.reprise.kernel.plan.Simulation.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class PreemptivePlanTest {
    /** Four hyperperiods of any random set. */
    private static final long LENGTH = 2_400;

    /** Jobs of 30, 35, 25 and 30 ms, whose recoveries repeat them. */
    private static Planner workedExample() {
        long[][] rows = {{100, 30}, {175, 35}, {200, 25}, {300, 30}};
        return planner(Arrays.stream(rows)
                .map(row -> task("t" + row[0], row[0] * 1_000, row[1] * 500).protection(Protection.TED))
                .toList());
    }

    @Test
    void givesTheResponseTimesAndTheShortestFaultIntervalOfAWorkedExample() {
        assertThat(workedExample().planPreemptive(1).tasks())
                .extracting(task -> task.response().toMillis())
                .containsExactly(30L, 65L, 90L, 150L);
        PreemptivePlan plan =
                workedExample().faultInterval(Duration.ofMillis(300)).planPreemptive(1);
        // The last: its own 30, three jobs of 30, two of 35, two of 25, and the longest recovery, 35.
        assertThat(plan.tasks()).extracting(task -> task.response().toMillis()).containsExactly(60L, 100L, 155L, 275L);
        assertThat(plan.shortestFaultInterval()).contains(Duration.ofMillis(275));
        assertThatThrownBy(() ->
                        workedExample().faultInterval(Duration.ofMillis(200)).planPreemptive(1))
                .hasMessageContainingAll("t300", "275ms");
    }

    @Test
    void prioritiesGoByDeadlineAndThenProducersFirstUnlessTheyAreGiven() {
        Timing slow = task("slow", 9_000, 10).deadline(micros(500));
        Timing consumer = task("consumer", 1_000, 10).after("producer");
        Timing producer = task("producer", 1_000, 10);
        assertThat(planner(consumer, producer, slow).planPreemptive(1).tasks())
                .extracting(TaskPlan::priority)
                .containsExactly(1, 2, 3);
        PreemptivePlan given = planner(consumer.priority(70), producer.priority(20), slow.priority(5))
                .planPreemptive(1);
        assertThat(given.tasks()).extracting(TaskPlan::priority).containsExactly(70, 20, 5);
        assertThat(given.tasks().get(0).offset())
                .as("the consumer waits")
                .isGreaterThanOrEqualTo(given.tasks().get(1).response());
        assertThatThrownBy(() -> planner(producer, slow.priority(1)).planPreemptive(1))
                .hasMessageContaining("task producer has no priority");
    }

    @Test
    void aShortFastTaskBesideALongSlowOneHasAPlanWhoseOffsetsSeparateTheReplicas() {
        PreemptivePlan plan =
                planner(task("fast", 1_000, 50), task("slow", 100_000, 5_000)).planPreemptive(1);
        assertThat(plan.tasks()).extracting(TaskPlan::response).containsExactly(micros(100), micros(11_200));
        // The second run and a third must fit before the deadline, and a tenth of the 850 µs of waiting is left.
        assertThat(plan.tasks().get(0).secondOffset()).isEqualTo(micros(815));
        assertThat(plan.tasks().get(0).latency()).isEqualTo(micros(915));
        assertThat(plan.tasks()).allMatch(task -> task.detection() > 0.5);
    }

    @Test
    void inSimulationNoJobPassesABoundOfAnyPlanOrOfOneToFallBackOn() {
        int[] plans = new int[1];
        Spec.seeds(80).forEach(seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            int cores = random.nextInt(1, 4);
            List<Spec> specs = Spec.randomSet(random, cores);
            long interval = random.nextInt(5) == 0 ? 0 : random.nextLong(60, 900);
            boolean given = random.nextInt(4) == 0;
            Planner planner = planner(Spec.timings(specs).stream()
                    .map(task -> given ? task.priority(random.nextInt(3)) : task)
                    .toList());
            for (PreemptivePlan plan =
                            planOrNull(interval == 0 ? planner : planner.faultInterval(micros(interval)), cores);
                    plan != null;
                    plan = plan.withOneCoreFewer().orElse(null)) {
                plans[0]++;
                for (int run = 0; run < 4; run++) {
                    Simulation simulation = new Simulation(specs, plan, random);
                    simulation.separated = run % 2 == 1;
                    simulation.uneven = run >= 2;
                    long phase = random.nextLong(Math.max(1, interval));
                    simulation.faults = time -> interval > 0 && time % interval == phase;
                    checkBounds("seed " + seed + ", " + plan.cores() + " cores, run " + run, specs, plan, simulation);
                }
            }
        });

        assertThat(plans[0]).isGreaterThan((int) Spec.seeds(80).count() / 2);
    }

    private static @Nullable PreemptivePlan planOrNull(Planner planner, int cores) {
        try {
            return planner.planPreemptive(cores);
        } catch (NoPlanException e) {
            return null;
        }
    }

    private static void checkBounds(String name, List<Spec> specs, PreemptivePlan plan, Simulation simulation) {
        List<Job> jobs = simulation.run(LENGTH);
        for (Job job : jobs) {
            Spec spec = specs.get(job.task);
            TaskPlan task = plan.tasks().get(job.task);
            String what = name + ", " + spec + " at " + job.release;
            assertThat(micros(job.end - job.release))
                    .as(what)
                    .isPositive()
                    .isLessThanOrEqualTo(simulation.separated ? task.latency() : task.response());
            assertThat(List.of(task.latency(), task.response()))
                    .as(what)
                    .allMatch(bound -> bound.compareTo(micros(spec.deadline())) <= 0);
            assertThat(micros(job.start - job.release).minus(task.offset()))
                    .as(what)
                    .isBetween(Duration.ZERO, task.jitter());
            assertThat(spec.maxJitter() == Spec.UNSET || task.jitter().compareTo(micros(spec.maxJitter())) <= 0)
                    .as(what)
                    .isTrue();
            for (Spec.Input input : spec.inputs()) {
                List<Job> sources = jobs.stream()
                        .filter(source -> source.task == input.producer())
                        .toList();
                assertThat(sources)
                        .as(what)
                        .noneMatch(source -> source.release == job.release && source.end > job.start);
                long sensed = sources.stream()
                        .filter(source -> source.end <= job.start)
                        .mapToLong(source -> source.start)
                        .max()
                        .orElseThrow();
                assertThat(micros(job.start - sensed))
                        .as(what)
                        .isLessThanOrEqualTo(task.age().orElseThrow());
                assertThat(input.maxAge() == Spec.UNSET || job.start - sensed <= input.maxAge())
                        .as(what)
                        .isTrue();
            }
        }
    }

    /** With equal reserves it does not matter which job a fault strikes, so faults from the common release on are the worst case. */
    @Test
    void theCriticalInstantReachesEveryResponseAndFaultsAnyCloserMakeAJobMiss() {
        int[] plans = new int[1];
        Spec.seeds(60).forEach(seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            List<Spec> specs = independentSet(random, 20);
            PreemptivePlan free = planOrNull(planner(Spec.timings(specs)), 1);
            if (free == null || free.shortestFaultInterval().isEmpty()) {
                return;
            }
            plans[0]++;
            long shortest = Simulation.micros(free.shortestFaultInterval().get());
            for (long interval : new long[] {shortest, shortest + random.nextLong(200)}) {
                PreemptivePlan plan = planner(Spec.timings(specs))
                        .faultInterval(micros(interval))
                        .planPreemptive(1);
                assertThat(longestResponses(specs, plan, time -> time % interval == 0))
                        .as("seed %d", seed)
                        .isEqualTo(responses(plan));
            }
            assertThat(longestResponses(specs, free, time -> false))
                    .as("seed %d", seed)
                    .isEqualTo(responses(free));
            List<Long> closer = longestResponses(specs, free, time -> time % (shortest - 1) == 0);
            assertThat(IntStream.range(0, specs.size()))
                    .as("seed %d", seed)
                    .anyMatch(task -> closer.get(task) > specs.get(task).deadline());
        });
        assertThat(plans[0]).isGreaterThan((int) Spec.seeds(60).count() / 2);
    }

    @Test
    void withUnequalReservesOneFaultAtTheWorstTimeReachesEveryResponse() {
        int[] plans = new int[1];
        Spec.seeds(10).forEach(seed -> {
            List<Spec> specs = independentSet(new SplittableRandom(seed), Spec.UNSET);
            PreemptivePlan plan = planOrNull(planner(Spec.timings(specs)).faultInterval(micros(LENGTH)), 1);
            if (plan == null) {
                return;
            }
            plans[0]++;
            List<Long> longest = new ArrayList<>(Collections.nCopies(specs.size(), 0L));
            for (long at = 0; at < Collections.max(responses(plan)); at++) {
                long strike = at;
                List<Long> found = longestResponses(specs, plan, time -> time == strike);
                IntStream.range(0, specs.size())
                        .forEach(task -> longest.set(task, Math.max(longest.get(task), found.get(task))));
            }
            assertThat(longest).as("seed %d", seed).isEqualTo(responses(plan));
        });
        assertThat(plans[0]).isGreaterThan((int) Spec.seeds(10).count() / 2);
    }

    private static List<Spec> independentSet(SplittableRandom random, long reserve) {
        return IntStream.range(0, random.nextInt(2, 6))
                .mapToObj(task -> {
                    long period = new long[] {100, 150, 200, 300, 600}[random.nextInt(5)];
                    return new Spec(
                            "t" + task,
                            period,
                            random.nextLong(1, 16),
                            period - random.nextLong(period / 4),
                            random.nextLong(3),
                            random.nextBoolean() ? Protection.TED : Protection.TEM,
                            Placement.SAME_CORE,
                            2,
                            reserve,
                            Spec.UNSET,
                            0,
                            List.of());
                })
                .toList();
    }

    private static List<Long> responses(PreemptivePlan plan) {
        return plan.tasks().stream()
                .map(task -> Simulation.micros(task.response()))
                .toList();
    }

    /** Over one hyperperiod. A job that has not ended by then counts as endless. */
    private static List<Long> longestResponses(List<Spec> specs, PreemptivePlan plan, LongPredicate faults) {
        Simulation simulation = new Simulation(specs, plan, new SplittableRandom(0));
        simulation.faults = faults;
        List<Long> longest = new ArrayList<>(Collections.nCopies(specs.size(), 0L));
        simulation
                .run(LENGTH / 4)
                .forEach(job -> longest.set(
                        job.task,
                        Math.max(longest.get(job.task), job.end < 0 ? Long.MAX_VALUE : job.end - job.release)));
        return longest;
    }
}
