package dev.reprise.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WatchdogTicksTest {
    private static final long MILLISECOND = 1_000_000;

    private final WatchdogTicks ticks = new WatchdogTicks(100 * MILLISECOND);

    @ParameterizedTest
    @ValueSource(longs = {8, 30, 400, 60_000})
    void fiftyPausesWithLittleTimeBetweenThemAreNoHang(long pauseMillis) {
        long counted = ticks.counted(ticks.sleepNanos(false), Math.max(ticks.usualNanos, pauseMillis * MILLISECOND));
        for (int pause = 1; pause < 50; pause++) {
            counted += ticks.counted(ticks.sleepNanos(true), pauseMillis * MILLISECOND);
        }
        assertThat(counted).isPositive().isLessThan(50 * MILLISECOND);
    }

    @Test
    void aSleepThatABusySchedulerEndsLateCountsInFull() {
        assertThat(ticks.counted(MILLISECOND, 4 * MILLISECOND)).isEqualTo(4 * MILLISECOND);
    }
}
