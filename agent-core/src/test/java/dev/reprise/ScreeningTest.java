package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a guard-activation adds to a job, in virtual time. */
class ScreeningTest {
    private final Stage stage = new Stage(2);
    private final List<Double> delivered = new ArrayList<>();
    private double input = 7;

    /** Commissioning never gives it more than 1, so no known answer meets the fault. */
    static final class Doubling implements ControlLaw {
        @Input(min = 0, max = 10)
        double input;

        @Output
        double output;

        private final transient Stage stage;

        Doubling(Stage stage) {
            this.stage = stage;
        }

        @Override
        public void step(Tick tick) {
            output = 2 * input + (stage.step() && input > 5 ? 1 : 0);
        }
    }

    private Task.Builder<Doubling> task(Stage on) {
        return Task.of("doubling", () -> new Doubling(on))
                .period(Stage.PERIOD)
                .placement(Placement.SAME_CORE)
                .samples((law, row) -> law.input = row % 2)
                .sense(law -> law.input = input)
                .actuate(law -> delivered.add(law.output))
                .guardActivation(0.01);
    }

    private static List<Verdict> run(Agent agent, Task<?> task, int jobs) {
        return Stream.generate(() -> agent.run(task)).limit(jobs).toList();
    }

    @Test
    void aRecentJobFindsAFaultThatOnlyThePresentInputsActivate() {
        Stage one = new Stage(1);
        Task<Doubling> task = task(one).build();
        Agent agent = one.agent(task);
        run(agent, task, 3);
        one.fault(0, 0, Stage.FOR_EVER);
        assertThat(run(agent, task, 10)).containsOnly(Verdict.FAIL_SAFE);
        assertThat(delivered).containsExactly(14.0, 14.0, 14.0);
    }

    @Test
    void aSpareCoreThenFinishesTheJob() {
        Task<Doubling> task = task(stage).build();
        Agent agent = stage.agent(task);
        run(agent, task, 3);
        stage.fault(0, 0, Stage.FOR_EVER);
        assertThat(run(agent, task, 10)).startsWith(Verdict.RECOVERED).doesNotContain(Verdict.FAIL_SAFE);
        assertThat(delivered).containsOnly(14.0);
    }

    @Test
    void aWrongResultThatGotOutIsNotHeldAgainstTheCore() {
        Stage one = new Stage(1);
        Task<Doubling> task = task(one).build();
        Agent agent = one.agent(task);
        input = 1;
        run(agent, task, 3);
        input = 7;
        one.fault(0, 0, Stage.FOR_EVER);
        agent.run(task);
        one.fault(-1, 0, 0);
        assertThat(run(agent, task, 5)).containsOnly(Verdict.DELIVERED);
        assertThat(delivered).containsOnlyOnce(15.0);
    }

    @ParameterizedTest
    @EnumSource
    void aSoundCoreNeverFailsOne(Placement placement) {
        Task<Adder> task =
                Adder.task(stage).placement(placement).guardActivation(0.01).build();
        assertThat(run(stage.agent(task), task, 50)).containsOnly(Verdict.DELIVERED);
        assertThat(stage.incidents).isEmpty();
    }
}
