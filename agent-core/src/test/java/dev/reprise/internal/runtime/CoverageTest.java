package dev.reprise.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.time.Duration;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The wording is the subject here. */
class CoverageTest {
    private record Cores(int... cores) implements Platform {
        @Override
        public boolean moveTo(int core) {
            return true;
        }
    }

    private static String of(int cores, UnaryOperator<Task.Builder<ControlLaw>> settings) {
        Task<ControlLaw> task = settings.apply(
                        Task.<ControlLaw>of("law", Idle::new).period(Duration.ofSeconds(1)))
                .build();
        AgentBuilder builder = new AgentBuilder()
                .task(task)
                .platform(new Cores(IntStream.range(0, cores).toArray()));
        return new Assembly(builder).assemble().health().task("law").coverage();
    }

    private static final class Idle implements ControlLaw {
        @Override
        public void step(Tick tick) {}
    }

    @Test
    void theDefaultsSayWhatWasChosenWhyAndWhatIsLeft() {
        assertThat(of(1, task -> task))
                .isEqualTo(
                        "runs twice on one core, since its platform has one; guard auto, which on one core finds a fault that 1 in 1,000 operands activate;"
                                + " not covered: a lasting fault that is rarer, or that rests just while the guard runs; faults in sense and actuate; a JVM that dies (set standby)");
        assertThat(of(2, task -> task))
                .contains(
                        "on two cores in turn, since a platform of the application's own",
                        "a fault of every core that is rarer");
    }

    @Test
    void aTaskThatActuatesIsToldOfItsMissingFailSafe() {
        assertThat(of(1, task -> task.actuate(law -> {}))).contains("has no fail-safe");
        assertThat(of(1, task -> task.actuate(law -> {}).failSafe((law, failure) -> {})))
                .doesNotContain("fail-safe");
    }

    @Test
    void lessOfAGuardLeavesMore() {
        assertThat(of(1, task -> task.guard(Guard.ALWAYS)))
                .contains("few operands")
                .doesNotContain("permanent");
        assertThat(of(1, task -> task.guard(Guard.ON_ERROR))).contains("permanent");
        assertThat(of(2, task -> task.guard(Guard.ON_ERROR))).contains("every core alike");
        assertThat(of(2, task -> task.guardActivation(0.01))).contains("1 in 100 ");
        assertThat(of(2, task -> task.protection(Protection.NONE))).contains("any fault");
        assertThat(of(2, task -> task.frames(1, frame -> {}))).contains("faults in sense;");
    }

    @Test
    void aPlacementThatTheMachineCannotGiveCoversNothingMore() {
        assertThat(of(1, task -> task.placement(Placement.CROSS_CORE)))
                .contains("it has only one core now", "a lasting fault that is rarer");
    }
}
