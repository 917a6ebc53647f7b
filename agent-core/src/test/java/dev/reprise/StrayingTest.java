package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An operator or a change of the CPU set can move the task's thread at any time. What it did meanwhile belongs to no known core. */
class StrayingTest {
    private final Stage stage = new Stage(2);
    private final List<Long> delivered = new ArrayList<>();

    /** How many more times work on core 0 is moved to core 1 as it begins, after so many that are spared. */
    private int moves;

    private int spared;

    /** Whether core 0 then leaves the CPU set. */
    private boolean coreGoes;

    static final class Moved implements ControlLaw {
        private final transient StrayingTest test;

        @Output
        long count;

        Moved(StrayingTest test) {
            this.test = test;
        }

        @Override
        public void step(Tick tick) {
            test.stray();
            count += test.stage.step() ? 1_000 : 1;
        }
    }

    private void stray() {
        if (moves > 0 && stage.core == 0 && spared-- <= 0) {
            moves--;
            stage.core = 1;
            stage.unreachable.set(0, coreGoes);
        }
    }

    private Task<Moved> task(Placement placement) {
        return Task.of("moved", () -> new Moved(this))
                .period(Stage.PERIOD)
                .placement(placement)
                .actuate(law -> delivered.add(law.count))
                .build();
    }

    private static List<Health.CoreState> states(Agent agent) {
        return agent.health().cores().stream().map(Health.CoreHealth::state).toList();
    }

    @Test
    void twoRunsThatBothMetTheFaultyCoreAreNoQuorumAcrossCores() {
        Task<Moved> task = task(Placement.CROSS_CORE);
        Agent agent = stage.agent(task);
        stage.fault(1, 0, Long.MAX_VALUE / 2);
        moves = 1;
        agent.run(task);
        assertThat(moves).isZero();
        assertThat(delivered).doesNotContain(1_000L);
    }

    @Test
    void norAreTheyInRecoveryWhenTheCoreCannotBeHadAgain() {
        Task<Moved> task = task(Placement.CROSS_CORE);
        Agent agent = stage.agent(task);
        stage.fault(1, 0, Long.MAX_VALUE / 2);
        spared = 1;
        moves = 1;
        coreGoes = true;
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(moves).isZero();
    }

    @Test
    void aRunOnAnotherCoreDoesNotCountAgainstTheJob() {
        Task<Moved> task = task(Placement.SAME_CORE);
        Agent agent = stage.agent(task);
        stage.fault(1, 0, Long.MAX_VALUE / 2);
        moves = 1;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(delivered).containsExactly(1L);
        assertThat(states(agent)).containsOnly(Health.CoreState.HEALTHY);
    }

    @Test
    void aCoreThatTheThreadKeepsLeavingIsUnavailable() {
        Task<Moved> task = task(Placement.CROSS_CORE);
        Agent agent = stage.agent(task);
        moves = Integer.MAX_VALUE;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(states(agent)).containsExactly(Health.CoreState.UNAVAILABLE, Health.CoreState.HEALTHY);
        assertThat(agent.health().degraded()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Integer.MAX_VALUE})
    void aTestThatFailsOnAnotherCoreDoesNotCountAgainstThisOne(int times) {
        Task<Moved> task = task(Placement.SAME_CORE);
        Agent agent = Stage.assemble(stage.builder(task)
                .testTask(
                        () -> {
                            stray();
                            return stage.core == 0;
                        },
                        Duration.ofNanos(1_000)));
        agent.run(task);
        moves = times;
        agent.idle(stage.now + 1_000_000);
        assertThat(moves).isLessThan(times);
        assertThat(stage.story(agent)).doesNotContain("failed", "diagnosis");
        assertThat(states(agent)).doesNotContain(Health.CoreState.SUSPECT, Health.CoreState.QUARANTINED);
    }
}
