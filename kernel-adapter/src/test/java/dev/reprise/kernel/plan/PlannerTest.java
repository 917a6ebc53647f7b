package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.micros;
import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {

    private static NoPlanException refusal(Timing... tasks) {
        return (NoPlanException) catchThrowable(planner(List.of(tasks))::plan);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.875, 0.275, 0.075", "0.5, 0.61875, 0.16875, 0.01875"})
    void givesThePapersExample(double activation, double planned, double backToBack, double voter) {
        Timing task = task("task", 10_000, 2_000)
                .protection(Protection.TED)
                .reserve(Duration.ZERO)
                .operations(List.of(micros(500), micros(1_250)));
        Plan plan = new Planner().activation(activation).task(task).plan();
        Plan.TaskPlan result = plan.tasks().get(0);
        assertThat(new double[] {
                    result.detection(),
                    result.detectionBound(),
                    plan.detectionAny(),
                    result.detectionBackToBack(),
                    result.voteDetection()
                })
                .containsExactly(new double[] {planned, planned, planned, backToBack, voter}, within(1e-12));
    }

    @Test
    void aCountOfOperationsIsTheSameAsTheirEvenOffsets() {
        Timing task = task("task", 10_000, 1_000);
        Detection counted = new Detection(task.operations(4), 0.3);
        Detection listed =
                new Detection(task.operations(List.of(micros(125), micros(375), micros(625), micros(875))), 0.3);
        assertThat(counted.detection(3e6)).isCloseTo(listed.detection(3e6), within(1e-12));
        assertThat(counted.voteDetection()).isCloseTo(listed.voteDetection(), within(1e-12));
    }

    @Property(tries = 40, seed = "1")
    void everyPlanKeepsItsWindowsAndReserves(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Timing> tasks = new ArrayList<>();
        List<Long> reserves = new ArrayList<>();
        for (int i = random.nextInt(2, 7); i > 0; i--) {
            long period = 1_000L << random.nextInt(4);
            Timing task = task("t" + i, period, random.nextLong(10, 130))
                    .deadline(micros(period - random.nextLong(period / 3)))
                    .protection(Protection.values()[random.nextInt(3)])
                    .placement(Placement.values()[random.nextInt(4) / 3]);
            long reserve = random.nextLong(-100, 150) * 1_000;
            tasks.add(reserve < 0 ? task : task.reserve(Duration.ofNanos(reserve)));
            reserves.add(
                    task.protection() == Protection.NONE
                            ? 0
                            : Math.max(
                                    reserve,
                                    task.protection() == Protection.TEM
                                            ? task.wcet().toNanos()
                                            : 0));
        }
        try {
            check(planner(tasks).plan(), reserves);
        } catch (NoPlanException e) {
            assertThat(tasks.stream().mapToDouble(Timing::utilisation).sum()).isGreaterThan(0.5);
        }
    }

    /** By simulation, with none of the planner's own arithmetic. */
    private static void check(Plan plan, List<Long> reserves) {
        List<Plan.Slot> slots = plan.slots();
        for (int task = 0; task < plan.tasks().size(); task++) {
            Timing timing = plan.tasks().get(task).timing();
            int index = task;
            List<String> runs = slots.stream()
                    .filter(slot -> slot.task() == index)
                    .map(slot -> slot.job() + "/" + slot.replica())
                    .toList();
            assertThat(runs)
                    .isEqualTo(LongStream.range(0, plan.hyperperiod().dividedBy(timing.period()))
                            .boxed()
                            .flatMap(job -> Stream.of(job + "/1", job + "/2")
                                    .limit(timing.protection() == Protection.NONE ? 1 : 2))
                            .toList());
        }
        for (int i = 0; i < slots.size(); i++) {
            Plan.Slot slot = slots.get(i);
            Timing timing = plan.tasks().get(slot.task()).timing();
            assertThat(slot.startNanos())
                    .isGreaterThanOrEqualTo(Math.max(
                            i == 0 ? 0 : slots.get(i - 1).endNanos(),
                            slot.job() * timing.period().toNanos()));
            assertThat(slot.endNanos() - slot.startNanos())
                    .isEqualTo(timing.wcet().toNanos());
            assertThat(survives(plan, i, slot.slackNanos()) && !survives(plan, i, slot.slackNanos() + 1))
                    .isTrue();
            assertThat(slot.slackNanos()).isGreaterThanOrEqualTo(slot.replica() == 2 ? reserves.get(slot.task()) : 0);
            assertThat(slot.replica() == 1
                            || timing.placement() == Placement.SAME_CORE
                            || slots.get(i - 1).endNanos() == slot.startNanos())
                    .isTrue();
        }
        List<long[]> all = Stream.concat(
                        slots.stream().map(slot -> new long[] {slot.startNanos(), slot.endNanos()}),
                        plan.tests(0).stream().map(slot -> new long[] {slot.startNanos(), slot.endNanos()}))
                .sorted(Comparator.comparingLong(span -> span[0]))
                .toList();
        assertThat(IntStream.range(1, all.size())).allMatch(i -> all.get(i)[0] >= all.get(i - 1)[1]);
    }

    private static boolean survives(Plan plan, int after, long delay) {
        long time = plan.slots().get(after).startNanos() + delay;
        for (Plan.Slot slot : plan.slots().subList(after, plan.slots().size())) {
            Timing timing = plan.tasks().get(slot.task()).timing();
            if (time <= slot.startNanos() && slot != plan.slots().get(after)) {
                break;
            }
            time += timing.wcet().toNanos();
            if (time
                    > slot.job() * timing.period().toNanos() + timing.deadline().toNanos()) {
                return false;
            }
        }
        return true;
    }

    @Property(tries = 25, seed = "2")
    void smallSetsAreWithinTwoPercentOfAnExhaustiveSearch(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[][] tasks = new int[3][];
        do {
            Arrays.setAll(tasks, i -> new int[] {
                i == 0 ? 60 : 10 * new int[] {2, 3, 6}[random.nextInt(3)], random.nextInt(1, 7), random.nextInt(1, 12)
            });
        } while (Arrays.stream(tasks)
                        .mapToDouble(task -> 2.0 * task[1] / task[0])
                        .sum()
                > 0.7);
        Planner planner = planner(IntStream.range(0, 3)
                .mapToObj(i -> task("t" + i, tasks[i][0], tasks[i][1])
                        .operations(tasks[i][2])
                        .protection(Protection.TED)
                        .reserve(Duration.ZERO))
                .toList());
        double best = exhaustive(tasks, 0, new int[3], new HashMap<>());
        double backToBack = Arrays.stream(tasks)
                .mapToDouble(task -> {
                    Timing timing = task("t", task[0], task[1]).operations(task[2]);
                    return new Detection(timing, 0.1).detection(0);
                })
                .sum();
        assertThat(planner.plan().detectionMean()).isCloseTo((best / 60 + backToBack) / 3, withinPercentage(2));
    }

    /** The greatest sum of weighted gaps, over every table on whole microseconds: at each, idle or start any task's next slot. */
    private static double exhaustive(int[][] tasks, int time, int[] done, Map<String, Double> known) {
        if (IntStream.range(0, 3).allMatch(i -> done[i] == 120 / tasks[i][0])) {
            return 0;
        }
        String state = time + Arrays.toString(done);
        if (time >= 60 || known.containsKey(state)) {
            return known.getOrDefault(state, Double.NEGATIVE_INFINITY);
        }
        double best = exhaustive(tasks, time + 1, done, known);
        for (int i = 0; i < 3; i++) {
            int release = done[i] / 2 * tasks[i][0];
            if (time >= release && time + tasks[i][1] <= Math.min(60, release + tasks[i][0])) {
                double gain = (done[i]++ % 2 == 0 ? -time : time) * (1 - Math.pow(0.9, tasks[i][2]));
                best = Math.max(best, gain + exhaustive(tasks, time + tasks[i][1], done, known));
                done[i]--;
            }
        }
        known.put(state, best);
        return best;
    }

    @Test
    void plansTwoHundredTasksWithAutomotivePeriods() {
        SplittableRandom random = new SplittableRandom(3);
        long[] periods = {1, 2, 5, 10, 10, 10, 10, 20, 20, 20, 20, 50, 100, 100, 100, 200, 1_000};
        List<Timing> tasks = IntStream.range(0, 200)
                .mapToObj(i -> {
                    long period = 1_000 * periods[random.nextInt(periods.length)];
                    return task("t" + i, period, 1 + Math.min(100, random.nextLong(period / 330)));
                })
                .toList();
        Plan plan = planner(tasks).plan();
        check(plan, tasks.stream().map(task -> task.wcet().toNanos()).toList());
        assertThat(plan.detectionMean()).isGreaterThan(0.8 * plan.detectionBoundMean());
    }

    @Test
    void aRefusalSaysWhyAndWhatCanBeProtected() {
        NoPlanException full = refusal(
                task("small", 1_000, 100),
                task("large", 10_000, 4_500).protection(Protection.TED).reserve(Duration.ZERO));
        assertThat(full)
                .hasMessageContainingAll("110.0% of the processor", "55.0% without", "large runs for 4.5 ms unbroken");
        assertThat(full.impossible()).isTrue();
        assertThat(refusal(task("a", 1_000, 100), task("b", 1_000, 450)).protectable())
                .contains(List.of("a"));
        assertThat(refusal(
                        task("a", 1_000, 100).deadline(micros(300)),
                        task("b", 1_000, 100).deadline(micros(300))))
                .hasMessageContaining("due within the first 300 µs");
    }

    @Test
    void periodsThatInflateTheHyperperiodAreNamedOrRounded() {
        List<Timing> tasks =
                List.of(task("fast", 2_500, 100), task("three", 333_333, 100), task("seven", 142_857, 100));
        NoPlanException refusal = refusal(tasks.toArray(new Timing[0]));
        assertThat(refusal)
                .hasMessageContainingAll("three (333333us)", "seven (142857us)")
                .hasMessageNotContaining("fast");
        assertThat(refusal.impossible()).isFalse();
        Plan plan = planner(tasks).roundPeriods(true).plan();
        for (int i = 0; i < tasks.size(); i++) {
            assertThat((double) plan.tasks().get(i).timing().period().toNanos()
                            / tasks.get(i).period().toNanos())
                    .isBetween(i == 0 ? 1 : 0.85, 1.0);
        }
    }

    @Test
    void aTestPeriodKeepsASlotFreeInEachPeriod() {
        Plan plan = planner(
                        List.of(task("a", 4_000, 900).protection(Protection.TED).reserve(Duration.ZERO)))
                .testPeriod(micros(1_000))
                .testTime(micros(100))
                .plan();
        for (long start = 0; start < 4_000_000; start += 1_000_000) {
            long from = start;
            assertThat(plan.tests(0))
                    .anyMatch(test ->
                            Math.min(test.endNanos(), from + 1_000_000) - Math.max(test.startNanos(), from) >= 100_000);
        }
    }
}
