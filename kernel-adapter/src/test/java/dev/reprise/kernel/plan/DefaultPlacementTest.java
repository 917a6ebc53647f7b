package dev.reprise.kernel.plan;

import static dev.reprise.kernel.plan.Spec.planner;
import static dev.reprise.kernel.plan.Spec.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.reprise.Placement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a plan makes of tasks that name no placement. */
class DefaultPlacementTest {
    private static Stream<Placement> placements(Plan plan) {
        return plan.tasks().stream().map(task -> task.timing().placement());
    }

    @Test
    void twoCoresCheckEachOtherWhereThereIsRoom() {
        assertThat(placements(
                        planner(task("a", 1_000, 50), task("b", 2_000, 100)).plan(2)))
                .containsOnly(Placement.CROSS_CORE);
    }

    @Test
    void aNamedPlacementStays() {
        assertThat(placements(planner(task("a", 1_000, 50).placement(Placement.SAME_CORE), task("b", 2_000, 100))
                        .plan(2)))
                .containsExactly(Placement.SAME_CORE, Placement.CROSS_CORE);
    }

    @Test
    void whatFitsWithEachTaskOnOneCoreStillFits() {
        long planned = Spec.seeds(24)
                .filter(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    List<Timing> tasks = Spec.timings(Spec.randomSet(random, 2)).stream()
                            .map(task -> task.replicas(2).placement(Placement.SAME_CORE))
                            .toList();
                    boolean fits = catchThrowable(() -> planner(tasks).plan(2)) == null;
                    if (fits) {
                        assertThat(planner(tasks.stream()
                                                .map(task -> task.placement(Placement.AUTO))
                                                .toList())
                                        .plan(2)
                                        .tasks())
                                .as("seed %d", seed)
                                .map(each -> each.timing().protection())
                                .isEqualTo(
                                        tasks.stream().map(Timing::protection).toList());
                    }
                    return fits;
                })
                .count();
        assertThat(planned).isGreaterThan(4);
    }
}
