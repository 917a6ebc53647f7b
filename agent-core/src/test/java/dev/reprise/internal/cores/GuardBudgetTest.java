package dev.reprise.internal.cores;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class GuardBudgetTest {
    private static final Task<?> TASK = Task.<ControlLaw>of("idle", () -> tick -> {})
            .period(Duration.ofMillis(1))
            .build();

    private static GuardBudget at(double dutyCycle) {
        return new GuardBudget(TASK, new GuardShare(dutyCycle));
    }

    @Test
    void aCpuQuotaShortensTheGuardInProportion() {
        assertThat(at(1).shareNanos(1)).isEqualTo(100_000);
        assertThat(at(1).passes(1, 5_000)).isEqualTo(15);
        assertThat(at(0.25).shareNanos(1)).isEqualTo(25_000);
        assertThat(at(0.25).passes(1, 5_000)).isEqualTo(3);
    }
}
