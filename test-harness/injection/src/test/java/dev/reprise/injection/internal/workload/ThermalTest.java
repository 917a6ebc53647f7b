package dev.reprise.injection.internal.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.reprise.Tick;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThermalTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** The step that is rejected, or the number of steps if none is. */
    private int rejectedAt(int spoiledStep) {
        Thermal law = new Thermal();
        Arrays.setAll(law.measured, cell -> random.nextDouble(250, 450));
        law.heating = random.nextDouble(2);
        for (int step = 0; step < law.steps(); step++) {
            Tick tick = Tick.of(0, step, Duration.ofMillis(1));
            law.step(tick);
            law.cells[3] += step == spoiledStep ? 1e-6 : 0;
            if (!law.accept(tick)) {
                return step;
            }
        }
        return law.steps();
    }

    @Test
    void roundingNeverFailsTheAcceptanceTest() {
        assertThat(IntStream.range(0, 5_000).map(job -> rejectedAt(-1))).containsOnly(Thermal.STEPS);
    }

    /** The rollback experiment gives the model this share, and a geometric delay. */
    @Test
    void anErrorShowsAtOnceAsOftenAsIsStatedAndAlwaysByTheLastStep() {
        int[] delays = IntStream.range(0, 5_000).map(job -> rejectedAt(20) - 20).toArray();
        assertThat(Arrays.stream(delays).filter(delay -> delay == 0).count() / 5_000.0)
                .isCloseTo(Thermal.CHECKED, within(0.02));
        assertThat(Arrays.stream(delays).average().orElseThrow()).isCloseTo(1 / Thermal.CHECKED - 1, within(0.2));
        assertThat(rejectedAt(Thermal.STEPS - 1)).isEqualTo(Thermal.STEPS - 1);
    }
}
