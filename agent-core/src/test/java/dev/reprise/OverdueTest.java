package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A task whose jobs stop coming, in virtual time. */
class OverdueTest {
    private static final long LIMIT_NANOS = Stage.PERIOD.plusMillis(100).toNanos();

    private final Stage stage = new Stage(1);
    private final List<String> told = new ArrayList<>();
    private final Task<Adder> brake = task("brake");
    private final Task<Adder> lamp = task("lamp");
    private final Agent agent = stage.agent(brake, lamp);

    private Task<Adder> task(String name) {
        return Adder.task(stage)
                .name(name)
                .failSafe((law, failure) -> told.add(name + ' ' + failure.cause() + ' ' + failure.job()))
                .build();
    }

    private void runOnlyTheLamp(long nanos) {
        for (long end = stage.now + nanos; stage.now < end; ) {
            agent.run(lamp);
            stage.now += Stage.PERIOD.toNanos();
            agent.services().watch(Stage.PERIOD.toNanos());
        }
    }

    @Test
    void itFailsSafeOnceAndIsDegradedUntilItsJobsComeAgain() {
        agent.run(brake);
        runOnlyTheLamp(LIMIT_NANOS - 5_000_000);
        assertThat(told).isEmpty();
        runOnlyTheLamp(3 * LIMIT_NANOS);
        assertThat(told).containsExactly("brake OVERDUE -1");
        assertThat(agent.health().degraded()).isTrue();
        assertThat(stage.story(agent)).contains("no job has come for 102 ms");

        assertThat(agent.run(brake)).isEqualTo(Verdict.DELIVERED);
        runOnlyTheLamp(1);
        assertThat(agent.health().degraded()).isFalse();
    }

    @Test
    void oneThatWasNeverStartedOrIsPausedOwesNoJob() {
        runOnlyTheLamp(3 * LIMIT_NANOS);
        agent.run(brake);
        agent.pause(brake);
        runOnlyTheLamp(3 * LIMIT_NANOS);
        assertThat(told).containsExactly("brake PAUSED -1");
        assertThat(agent.health().degraded()).isFalse();

        agent.resume(brake);
        runOnlyTheLamp(2 * LIMIT_NANOS);
        assertThat(told).endsWith("brake OVERDUE -1");
    }

    @Test
    void realTimeDoesNotCountWhileASimulatedClockStandsStill() {
        agent.run(brake);
        IntStream.range(0, 5).forEach(tick -> agent.services().watch(LIMIT_NANOS));
        assertThat(told).isEmpty();
    }
}
