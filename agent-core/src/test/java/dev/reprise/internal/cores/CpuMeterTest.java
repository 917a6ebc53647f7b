package dev.reprise.internal.cores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reprise.Platform;
import java.util.List;
import org.junit.jupiter.api.Test;

class CpuMeterTest implements Platform {
    private long threadNanos;

    @Override
    public int[] cores() {
        return new int[] {0};
    }

    @Override
    public boolean moveTo(int core) {
        return true;
    }

    @Override
    public long threadNanos() {
        return threadNanos;
    }

    private CpuMeter started(long estimateNanos) {
        CpuMeter meter = new CpuMeter(new Clock(this), new CostEstimate(estimateNanos));
        meter.start();
        return meter;
    }

    @Test
    void longWorkCountsOnlyTheThreadsOwnTime() {
        CpuMeter meter = started(1_000_000);
        threadNanos += 900_000;
        assertThat(meter.own(5_000_000, 1)).isEqualTo(900_000);
    }

    @Test
    void shortWorkIsCutToAFewTimesItsEstimate() {
        assertThat(List.of(started(800).own(1_000, 1), started(800).own(5_000_000, 2)))
                .containsExactly(1_000L, 7_200L);
    }

    @Test
    void withNoThreadTimeAllCounts() {
        threadNanos = -1;
        assertThat(started(800).own(5_000_000, 1)).isEqualTo(5_000_000);
    }

    @Test
    void theSystemDoesNotCountAThreadThatSleeps() throws InterruptedException {
        Platform system = Platform.unpinned();
        assumeTrue(system.threadNanos() >= 0, "needs a precise clock of each thread's time");
        long before = system.threadNanos();
        Thread.sleep(200);
        assertThat(system.threadNanos() - before).isBetween(1L, 100_000_000L);
    }
}
