package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SheddingTest {
    private static Timing open(String name, long wcet, int criticality) {
        return task(name, 1_000, wcet).protectionUpTo(Protection.TEM).criticality(criticality);
    }

    private static List<String> levels(Stream<Timing> tasks) {
        return tasks.map(task -> task.protection()
                        + (task.placement() == Placement.SAME_CORE
                                ? ""
                                : " " + task.placement() + " " + task.replicas()))
                .toList();
    }

    private static List<String> levels(Plan plan) {
        return levels(plan.tasks().stream().map(Plan.TaskPlan::timing));
    }

    @Test
    void theMostCriticalTaskIsProtectedThoughTwoCheaperOnesCouldBeInItsPlace() {
        // Once each is 600 µs. A second run of the large one leaves 100 µs: too little for its third, or for the
        // others' second.
        assertThat(levels(planner(open("a", 150, 1), open("b", 150, 1), open("large", 300, 2))
                        .plan(1)))
                .containsExactly("NONE", "NONE", "TED");
        assertThat(levels(planner(open("a", 150, 2), open("b", 150, 2), open("large", 300, 1))
                                .plan(1))
                        .get(2))
                .isEqualTo("NONE");
    }

    @Test
    void aLessCriticalTaskTakesWhatAMoreCriticalOneCannotUse() {
        assertThat(levels(planner(open("large", 600, 2), open("small", 50, 1)).plan(1)))
                .containsExactly("NONE", "TEM");
    }

    @Test
    void aProtectionThatIsStatedIsNeverLoweredForAnother() {
        Timing stated = task("stated", 1_000, 250).protection(Protection.TED).criticality(0);
        assertThat(levels(planner(stated, open("open", 300, 9)).plan(1))).containsExactly("TED", "NONE");
    }

    @Test
    void theProposalGrowsWithTheCoresUnderPrioritiesToo() {
        Planner planner = planner(open("a", 300, 2), open("b", 300, 1));
        assertThat(levels(planner.planPreemptive(1).tasks().stream().map(PreemptivePlan.TaskPlan::timing)))
                .containsExactly("TEM", "NONE");
        assertThat(levels(planner.planPreemptive(2).tasks().stream().map(PreemptivePlan.TaskPlan::timing)))
                .containsExactly("TEM", "TEM");
    }

    @Test
    void eachLostCoreCostsTheLeastCriticalTaskItsProtectionFirst() {
        Plan plan = planner(
                        task("logger", 1_000, 250)
                                .placement(Placement.SAME_CORE)
                                .criticality(1),
                        task("brake", 1_000, 200)
                                .placement(Placement.PARALLEL)
                                .replicas(3)
                                .criticality(2))
                .plan(4);
        assertThat(Stream.iterate(
                                plan,
                                Objects::nonNull,
                                each -> each.withOneCoreFewer().orElse(null))
                        .map(SheddingTest::levels))
                .containsExactly(
                        List.of("TEM", "TEM PARALLEL 3"),
                        List.of("TEM", "TEM PARALLEL 3"),
                        List.of("TEM", "TEM PARALLEL 2"),
                        List.of("NONE", "TEM"));
    }

    @Test
    void thereIsNoPlanToFallBackOnWhereEvenSingleRunsDoNotFit() {
        Timing heavy = task("a", 1_000, 600).protection(Protection.NONE);
        assertThat(planner(heavy, task("b", 1_000, 600).protection(Protection.NONE))
                        .plan(2)
                        .withOneCoreFewer())
                .isEmpty();
    }
}
