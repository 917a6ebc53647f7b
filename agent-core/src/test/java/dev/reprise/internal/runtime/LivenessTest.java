package dev.reprise.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Output;
import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LivenessTest {
    private static final long SECOND = 1_000_000_000;

    private long now;
    private final Task<ControlLaw> brake = task("brake");
    private final Task<ControlLaw> lamp = task("lamp");
    private final Agent agent = new Assembly(new AgentBuilder()
                    .task(brake)
                    .task(lamp)
                    .platform(new Platform() {
                        @Override
                        public int[] cores() {
                            return new int[] {0};
                        }

                        @Override
                        public boolean moveTo(int core) {
                            return true;
                        }

                        @Override
                        public long nanoTime() {
                            return now += 100;
                        }

                        @Override
                        public void pauseUntil(long nanoTime) {
                            now = Math.max(now, nanoTime);
                        }
                    }))
            .assemble();
    private final Liveness liveness = agent.services().liveness();

    static final class Idle implements ControlLaw {
        @Output
        double out;

        @Override
        public void step(Tick tick) {}
    }

    private static Task<ControlLaw> task(String name) {
        return Task.<ControlLaw>of(name, Idle::new)
                .period(Duration.ofMillis(10))
                .guard(Guard.NEVER)
                .build();
    }

    private boolean isAliveAfter(long nanos, Task<?>... running) {
        now += nanos;
        Stream.of(running).forEach(agent::run);
        agent.services().watch(nanos);
        return liveness.isAlive(now);
    }

    @Test
    void oneLoopThatHasStoppedStopsTheHeartbeatThoughAnotherGoesOn() {
        assertThat(isAliveAfter(SECOND)).as("before any job").isFalse();
        assertThat(isAliveAfter(SECOND, lamp)).isTrue();
        assertThat(isAliveAfter(SECOND, lamp, brake)).isTrue();
        assertThat(isAliveAfter(SECOND, lamp)).isFalse();
        agent.pause(brake);
        assertThat(isAliveAfter(SECOND, lamp)).isTrue();
    }

    @Test
    void aPausedProcessIsAliveAndSoIsOneThatClosesForTenSeconds() {
        isAliveAfter(0, lamp);
        assertThat(isAliveAfter(1)).as("with no verdict since").isFalse();
        agent.pause(lamp);
        assertThat(isAliveAfter(60 * SECOND)).isTrue();
        agent.services().beginClosing();
        assertThat(List.of(isAliveAfter(0), isAliveAfter(9 * SECOND), isAliveAfter(2 * SECOND)))
                .containsExactly(true, true, false);
    }
}
