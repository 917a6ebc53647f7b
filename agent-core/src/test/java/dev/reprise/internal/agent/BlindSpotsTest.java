package dev.reprise.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The wording is the subject here. */
class BlindSpotsTest {
    private static String of(int cores, UnaryOperator<Task.Builder<ControlLaw>> settings) {
        ControlLaw idle = tick -> {};
        return BlindSpots.of(
                settings.apply(Task.of("law", () -> idle).period(Duration.ofMillis(1)))
                        .build(),
                cores);
    }

    @Test
    void theDefaultsLeavePermanentFaults() {
        assertThat(of(2, task -> task)).contains("permanent", "guard-activation", "sense and actuate");
        assertThat(of(2, task -> task.protection(Protection.NONE))).startsWith("any fault");
    }

    @Test
    void aGuardLeavesRareOnes() {
        assertThat(of(1, task -> task.guard(Guard.ALWAYS)))
                .contains("few operands")
                .doesNotContain("permanent");
        assertThat(of(1, task -> task.guardActivation(0.001)))
                .contains("fewer than 1 in 1000")
                .doesNotContain("set guard");
        assertThat(of(1, task -> task.guardActivation(1))).contains("only some operands");
    }

    @Test
    void twoCoresLeaveWhatTheyShare() {
        assertThat(of(2, task -> task.placement(Placement.PARALLEL))).contains("every core alike");
        assertThat(of(2, task -> task.placement(Placement.CROSS_CORE).guardActivation(0.01)))
                .contains("every core that fewer than 1 in 100");
        assertThat(of(2, task -> task.placement(Placement.CROSS_CORE).frames(1, frame -> {})))
                .endsWith("faults in sense");
    }

    @Test
    void aPlacementThatTheMachineCannotGiveCoversNothingMore() {
        assertThat(of(1, task -> task.placement(Placement.CROSS_CORE))).isEqualTo(of(1, task -> task));
    }
}
