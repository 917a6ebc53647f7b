package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No wait uses a processor, unless the platform allows it. */
class WaitingTest {
    private static final long PAUSE_NANOS = 100_000_000;

    /** Counts the looks at the clock. */
    private static class Counting implements Platform {
        long looks;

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
            looks++;
            return System.nanoTime();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDefaultPauseParksToItsEndAndKeepsTheInterruptFlag(boolean interrupted) {
        Counting platform = new Counting();
        long end = System.nanoTime() + PAUSE_NANOS;
        LockSupport.unpark(Thread.currentThread());
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        platform.pauseUntil(end);
        assertThat(Thread.interrupted()).isEqualTo(interrupted);
        assertThat(System.nanoTime() - end).isNotNegative();
        assertThat(platform.looks).isLessThan(20);
    }

    @Test
    void itSpinsWhereThatIsAllowed() {
        long[] now = {0};
        Platform platform = new Counting() {
            @Override
            public boolean maySpin() {
                return true;
            }

            @Override
            public long nanoTime() {
                return now[0] += TimeUnit.HOURS.toNanos(1);
            }
        };
        // Parked, this would take days.
        assertTimeoutPreemptively(Duration.ofSeconds(20), () -> platform.pauseUntil(TimeUnit.HOURS.toNanos(100)));
        assertThat(now[0]).isEqualTo(TimeUnit.HOURS.toNanos(100));
    }
}
