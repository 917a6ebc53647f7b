package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ElapsedCapTest {
    private final Stage stage = new Stage(1);
    private final Task.Builder<WarmRestartTest.Timer> timer =
            Task.of("timer", WarmRestartTest.Timer::new).period(Duration.ofMillis(10));

    @Test
    void aStallIsCappedOnlyWhereAskedAndReplaysSo(@TempDir Path journal) {
        Task<WarmRestartTest.Timer> plain = timer.build();
        Task<WarmRestartTest.Timer> capped =
                timer.name("capped").maxElapsed(Duration.ofMillis(30)).build();
        try (Agent agent = Stage.assemble(stage.builder(plain, capped).journal(journal))) {
            for (long millis : new long[] {0, 20, 1_009}) {
                stage.now += millis * 1_000_000;
                agent.run(plain);
                agent.run(capped);
            }
            assertThat(agent.outputs(plain).law().elapsed).isBetween(1_009_000_000L, 1_010_000_000L);
            assertThat(agent.outputs(capped).law().elapsed).isEqualTo(30_000_000);
            assertThat(agent.outputs(capped).law().time).isGreaterThan(1_029_000_000);
        }
        assertThat(Replay.of(journal).run()).extracting("jobs", "divergences").containsExactly(6L, 0L);
    }

    @Test
    void aCapBelowThePeriodIsRefused() {
        assertThatThrownBy(timer.maxElapsed(Duration.ofMillis(9))::build)
                .hasMessageContaining("max-elapsed is shorter than its period");
    }
}
