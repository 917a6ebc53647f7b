package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The simulated processor takes code that does not read the clock for a hang. That must not pass for the law's own doing. */
class SimulatedClockTest {
    /** A run takes 1.8 ms on the simulated processor, and commissioning makes thirty in a row. */
    public static final class Slow implements ControlLaw {
        @Output
        long sum;

        @Override
        public void step(Tick tick) {
            for (int i = 0; i < 60_000; i++) {
                sum += i;
            }
        }
    }

    public static final class Endless implements ControlLaw {
        @Output
        long sum;

        public Endless() {
            while (getClass().getClassLoader() instanceof RewritingLoader) {
                sum++;
            }
        }

        @Override
        public void step(Tick tick) {}
    }

    @Test
    void aSlowPureLawGetsAResult() {
        assertThat(Campaign.of(Slow.class)
                        .task(task -> task.period(Duration.ofMillis(10)).hangTimeout(Duration.ofMillis(50)))
                        .fault(Fault.permanent())
                        .jobs(1)
                        .trials(1)
                        .run()
                        .toString())
                .startsWith("1 trial");
    }

    @Test
    void oneThatNeverEndsIsRefusedForThat() {
        assertThatThrownBy(() -> Campaign.of(Endless.class)
                        .task(task -> task.hangTimeout(Duration.ofMillis(50)))
                        .trials(1)
                        .run())
                .hasMessageContainingAll("endless", "never returns", "simulated processor")
                .hasMessageNotContaining("vary");
    }
}
