package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.micros;
import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MulticorePlanTest {
    /** Enough to move every slot about, and quick enough for hundreds of sets. */
    private static final double LITTLE_EFFORT = 0.001;

    @Test
    void everyTableKeepsItsWindowsOrderAgeAndJitterAndNoneContradictsAProof() {
        int[] counts = new int[2];
        long sets = Spec.seeds(150).count();
        Spec.seeds(150).forEach(seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            CoreCount count = CoreCount.of(random.nextInt(1, 5));
            List<Spec> specs = Spec.randomSet(random, count.cores());
            List<Timing> tasks = count.adapt(Spec.timings(specs));
            CyclicTables tables = new CyclicTables(null, 0.1, 5_000, 2_000);
            boolean proven = !tables.obstacles(tasks, count).isEmpty()
                    || tables.failure(tasks, count).proven();
            if (proven) {
                assertThat(new Ordering(tasks, tasks.size(), count, 0.1, 0).quicklyFeasible())
                        .as("seed %d", seed)
                        .isFalse();
                counts[0]++;
            } else if (tables.fits(tasks, count)) {
                assertThatCode(() -> TableCheck.check(specs, tables.plan(tasks, count, LITTLE_EFFORT)))
                        .as("seed %d", seed)
                        .doesNotThrowAnyException();
                counts[1]++;
            }
        });

        assertThat(counts[0]).as("proofs").isGreaterThan((int) sets / 20);
        assertThat(counts[1]).as("tables").isGreaterThan((int) sets / 2);
    }

    @Test
    void everyPlanToFallBackOnIsAsSoundAndRaisesNoProtection() {
        int[] fallbacks = new int[1];
        Spec.seeds(4).forEach(seed -> {
            List<Spec> specs = Spec.randomSet(new SplittableRandom(seed), 2);
            Plan plan;
            try {
                plan = planner(Spec.timings(specs)).plan(3);
            } catch (NoPlanException e) {
                return;
            }
            TableCheck.check(specs, plan);
            for (; plan.withOneCoreFewer().isPresent(); fallbacks[0]++) {
                Plan next = plan.withOneCoreFewer().get();
                assertThat(List.of(next.cores(), next.hyperperiod()))
                        .isEqualTo(List.of(plan.cores() - 1, plan.hyperperiod()));
                TableCheck.check(specs, next);
                for (int task = 0; task < specs.size(); task++) {
                    Plan.TaskPlan before = plan.tasks().get(task);
                    assertThat(next.tasks().get(task).timing().protection())
                            .isIn(before.timing().protection(), Protection.NONE);
                    assertThat(next.tasks().get(task).partners())
                            .hasSizeLessThanOrEqualTo(before.partners().size());
                }
                plan = next;
            }
        });
        assertThat(fallbacks[0]).isGreaterThan(3);
    }

    @Test
    void aControllerComesAfterItsEstimatorThoughItIsListedFirstAndIsMoreUrgent() {
        Plan plan = planner(
                        task("controller", 1_000, 50).deadline(micros(600)).after("estimator"),
                        task("estimator", 1_000, 100))
                .plan();
        assertThat(plan.slots()).extracting(Plan.Slot::task).containsExactly(1, 1, 0, 0);
    }

    @Test
    void theGuardLengthensOnlyTheLastSlotOfAProtectedJob() {
        Timing task = task("a", 1_000, 100).guardTime(micros(40));
        for (Timing each : List.of(task, task.placement(Placement.CROSS_CORE))) {
            assertThat(planner(each).plan().slots())
                    .extracting(slot -> slot.endNanos() - slot.startNanos())
                    .containsExactly(100_000L, 140_000L);
        }
        assertThat(planner(task.protection(Protection.NONE)).plan().slots())
                .extracting(slot -> slot.endNanos() - slot.startNanos())
                .containsExactly(100_000L);
    }

    @Test
    void aTestPeriodKeepsASlotFreeOnEveryCore() {
        Plan plan = planner(
                        task("a", 2_000, 850).protection(Protection.TED),
                        task("b", 2_000, 850).protection(Protection.TED))
                .testPeriod(micros(1_000))
                .testTime(micros(100))
                .plan(2);
        for (int window = 0; window < 4; window++) {
            long from = window % 2 * 1_000_000L;
            assertThat(plan.tests(window / 2))
                    .anyMatch(test ->
                            Math.min(test.endNanos(), from + 1_000_000) - Math.max(test.startNanos(), from) >= 100_000);
        }
    }

    @Test
    void theSameTasksAlwaysGiveTheSamePlan() {
        Planner planner = planner(
                task("a", 300, 40).placement(Placement.CROSS_CORE),
                task("b", 600, 60).after("a", micros(400)),
                task("c", 200, 20));
        assertThat(planner.plan(2).slots()).isEqualTo(planner.plan(2).slots());
    }
}
