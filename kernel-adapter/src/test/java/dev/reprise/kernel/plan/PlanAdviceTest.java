package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.micros;
import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Where no plan exists, each way out that the planner names leads to one. */
class PlanAdviceTest {
    private static void follow(List<Timing> refused, String advice, List<List<Timing>> waysOut) {
        assertThatThrownBy(planner(refused)::plan).hasMessageContaining(advice);
        assertThat(waysOut)
                .allSatisfy(tasks -> assertThat(planner(tasks).plan().slots()).isNotEmpty());
    }

    @Test
    void aJobThatIsTooLong() {
        Timing task = task("a", 1_000, 200).deadline(micros(500));
        follow(
                List.of(task),
                "lengthen its deadline, or shorten its work",
                List.of(
                        List.of(task.deadline(micros(600))),
                        List.of(task("a", 1_000, 150).deadline(micros(500)))));
    }

    @Test
    void aRunThatFitsInNoGap() {
        Timing fast = task("fast", 1_000, 100);
        Timing slow = task("slow", 20_000, 2_000);
        follow(
                List.of(fast, slow),
                "split it, or slow fast down",
                List.of(
                        List.of(fast, task("one", 20_000, 700), task("two", 20_000, 700), task("three", 20_000, 600)),
                        List.of(task("fast", 4_000, 100), slow)));
    }

    @Test
    void aChainThatIsTooLong() {
        Timing first = task("first", 2_000, 200);
        Timing second = task("second", 2_000, 100).deadline(micros(500));
        follow(
                List.of(first, second.after("first")),
                "lengthen its deadline, or take first out of its after",
                List.of(List.of(first, second.after("first").deadline(micros(1_000))), List.of(first, second)));
    }

    @Test
    void tooMuchWorkForOneCore() {
        Planner planner = planner(task("a", 1_000, 300), task("b", 1_000, 300));
        assertThatThrownBy(planner::plan).hasMessageContaining("at least 2 cores");
        assertThat(planner.plan(2).tasks()).hasSize(2);
    }

    @Test
    void aPriorityForSomeTasksOnly() {
        Timing a = task("a", 1_000, 100);
        Timing b = task("b", 2_000, 100);
        assertThatThrownBy(() -> planner(a.priority(2), b).planPreemptive(1))
                .hasMessageContaining("give one to every task, or to none");
        assertThat(planner(a.priority(2), b.priority(1)).planPreemptive(1).tasks())
                .hasSize(2);
        assertThat(planner(a, b).planPreemptive(1).tasks()).hasSize(2);
    }
}
