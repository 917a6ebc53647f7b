package dev.reprise.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.reprise.Health;
import java.time.Duration;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LatencyCounterTest {
    private final LatencyCounter counter = new LatencyCounter();

    @Test
    void theBucketsLeaveNoGapAndNoneIsWiderThanASixteenthOfItsTimes() {
        long bottom = 0;
        for (int bucket = 0; bucket < LatencyCounter.BUCKETS - 1; bucket++) {
            long top = LatencyCounter.topOf(bucket);
            assertThat(LongStream.of(bottom, top).map(LatencyCounter::bucketOf)).containsOnly((long) bucket);
            assertThat(top - bottom).isBetween(0L, bottom / 16);
            bottom = top + 1;
        }
        assertThat(Duration.ofNanos(bottom)).isGreaterThan(Duration.ofMinutes(1));
        assertThat(LatencyCounter.bucketOf(Long.MAX_VALUE)).isEqualTo(LatencyCounter.BUCKETS - 1);
    }

    @Test
    void aPercentileIsNeverBelowThatOfTheSortedTimesAndAtMostASixteenthAbove() {
        long[] times = new Random(1)
                .doubles(10_000, 0, 24)
                .mapToLong(power -> (long) Math.exp(power))
                .sorted()
                .toArray();
        LongStream.of(times).forEach(counter::add);
        Health.Latencies read = counter.read(times[times.length - 1]);
        for (int rank = 1; rank <= times.length; rank += rank < 9_900 ? 99 : 1) {
            long exact = times[rank - 1];
            assertThat(read.percentile(rank / 100.0).toNanos()).isBetween(exact, exact + exact / 16);
        }
        assertThat(read.percentile(100).toNanos()).isEqualTo(times[times.length - 1]);
        assertThat(read.total().toNanos()).isEqualTo(LongStream.of(times).sum());
        assertThat(read.count()).isEqualTo(times.length);
    }

    @Test
    void oneSlowJobInAThousandLiesJustBeyondThe999thPermille() {
        LongStream.range(0, 999).forEach(job -> counter.add(10));
        counter.add(Duration.ofHours(1).toNanos());
        Health.Latencies read = counter.read(Duration.ofHours(1).toNanos());
        assertThat(read.percentile(99.9)).hasNanos(10);
        assertThat(read.percentile(99.91)).hasHours(1);
    }

    @Test
    void aDifferenceOfTwoReadingsHoldsOnlyTheJobsBetweenThem() {
        counter.add(5_000);
        Health.Latencies earlier = counter.read(5_000);
        counter.add(7);
        Health.Latencies later = counter.read(5_000);
        assertThat(later.since(earlier).percentile(100)).hasNanos(7);
        assertThat(later.since(earlier).total()).hasNanos(7);
        assertThat(later.since(later).percentile(50)).isZero();
        assertThatIllegalArgumentException().isThrownBy(() -> earlier.since(later));
    }

    @Test
    void aClockThatStepsBackCountsAsNoTime() {
        counter.add(-5);
        assertThat(counter.read(0).count()).isEqualTo(1);
        assertThat(counter.read(0).total()).isZero();
    }

    @Test
    void aPercentageOutsideItsRangeIsRefused() {
        for (double percent : new double[] {-1, 100.1, Double.NaN}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> counter.read(0).percentile(percent));
        }
    }
}
