package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.agent.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A test that the user's own code makes fail must not cost a core. */
class RetiredTestTest {
    private final Stage stage = new Stage(2);
    private final double[] dashboard = {2};
    private double delivered;

    static final class Tuned implements ControlLaw {
        @Input(min = 1, max = 2)
        double error = 1;

        @Output
        double force;

        private final transient double[] gain;
        private final transient Stage stage;

        Tuned(double[] gain, Stage stage) {
            this.gain = gain;
            this.stage = stage;
        }

        @Override
        public void step(Tick tick) {
            force = gain[0] * error + (stage.step() ? 1_000 : 0);
        }
    }

    private Task.Builder<Tuned> task() {
        return Task.of("tuned", () -> new Tuned(dashboard, stage))
                .period(Stage.PERIOD)
                .actuate(law -> delivered = law.force);
    }

    private void loop(Agent agent, Task<?> task) {
        for (int job = 0; job < 20; job++) {
            agent.run(task);
            agent.idle(stage.now + 5_000_000);
        }
    }

    private void blamesNoCore(Agent agent) {
        assertThat(agent.health().cores())
                .as(stage.story(agent))
                .allMatch(core -> core.state() == Health.CoreState.HEALTHY && core.faultsLearned() == 0);
        assertThat(agent.health().degraded()).isTrue();
        assertThat(stage.incidents)
                .filteredOn(incident -> incident.kind() == Incident.Kind.TEST_RETIRED)
                .hasSize(1);
    }

    @ParameterizedTest
    @EnumSource
    void aGainThatChangesOutsideTheLawRetiresItsKnownAnswers(Placement placement) {
        Task<Tuned> task = task().placement(placement).guard(Guard.ALWAYS).build();
        Agent agent = stage.agent(task);
        agent.run(task);
        dashboard[0] = 3;
        loop(agent, task);
        blamesNoCore(agent);
        assertThat(delivered).isEqualTo(3);
        assertThat(stage.story(agent)).contains("tuned: core", "make that an @Input");
    }

    @ParameterizedTest
    @EnumSource
    void andItsRecentJobsWithThem(Placement placement) {
        Task<Tuned> task = task().placement(placement).guardActivation(0.01).build();
        Agent agent = stage.agent(task);
        loop(agent, task);
        dashboard[0] = 3;
        loop(agent, task);
        blamesNoCore(agent);
        assertThat(delivered).isEqualTo(3);
    }

    @Test
    void aTestTaskThatThrowsOnEveryCoreIsRetired() {
        Task<Tuned> task = task().build();
        Agent agent = Stage.assemble(stage.builder(task)
                .testTask(
                        () -> {
                            throw Adder.BUG;
                        },
                        Duration.ofNanos(1_000))
                .diagnosisTime(Duration.ofNanos(1_000)));
        loop(agent, task);
        blamesNoCore(agent);
        assertThat(stage.story(agent)).contains("test task 1 fails on core 0 and core 1");
    }

    @Test
    void anAnswerThatOnlyOneCoreGetsWrongStillCondemnsIt() {
        Task<Tuned> task = task().guard(Guard.ALWAYS).build();
        Agent agent = stage.agent(task);
        stage.fault(0, 0, Long.MAX_VALUE / 4);
        loop(agent, task);
        assertThat(agent.health().core(0).state()).isEqualTo(Health.CoreState.QUARANTINED);
        assertThat(stage.story(agent)).doesNotContain("known answer");
        assertThat(delivered).isEqualTo(2);
    }

    @Test
    void withOneCoreTheTaskFailsSafeAndTheIncidentPointsAtTheLaw() {
        Stage one = new Stage(1);
        List<String> failures = new ArrayList<>();
        Task<Tuned> task = Task.of("tuned", () -> new Tuned(dashboard, one))
                .period(Stage.PERIOD)
                .guard(Guard.ALWAYS)
                .failSafe((law, failure) -> failures.add(failure.toString()))
                .build();
        Agent agent = one.agent(task);
        dashboard[0] = 3;
        agent.run(task);
        assertThat(failures).containsExactly("tuned job 0: hardware, 1 in a row");
        assertThat(one.story(agent)).contains("fails only the law's known answers", "make that an @Input");
    }
}
