package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SimulatedClockTest {
    /** A park between each two of its 200,000 readings would take minutes. */
    @Test
    @Timeout(30)
    void theDefaultPauseDoesNotWaitInRealTimeForAClockThatMovesAsItIsRead() {
        long[] now = {0};
        Platform simulated = new Platform() {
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
                now[0] += 10;
                return now[0];
            }
        };
        simulated.pauseUntil(2_000_000);
        assertThat(now[0]).isEqualTo(2_000_000);
    }
}
