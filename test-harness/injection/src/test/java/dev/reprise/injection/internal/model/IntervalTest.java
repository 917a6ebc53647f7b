package dev.reprise.injection.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalTest {
    /** From SciPy 1.17.1: {@code beta.ppf(0.025, k, n - k + 1)} and {@code beta.isf(0.025, k + 1, n - k)}. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            0,      1,          0,                      0.975
            1,      1,          0.025,                  1
            0,      40,         0,                      0.0880973028788024
            1,      40,         0.0006327449320494191,  0.13158585848276574
            39,     40,         0.8684141415172343,     0.9993672550679505
            40,     40,         0.9119026971211976,     1
            5,      100,        0.016431879182052155,   0.11283491110546276
            81,     263,        0.25273674558527126,    0.3676219226013514
            0,      10000,      0,                      0.0003688199146187623
            3,      10000,      6.187148574838713e-05,  0.0008764745225140008
            5000,   10000,      0.4901513805899805,     0.5098486194100196
            7,      1000000000, 2.8143630560026354e-09, 1.4422675364088637e-08
            123456, 10000000,   0.012277251721786982,   0.01241423083597978
            """)
    void theEndsAreClopperAndPearsons(long count, long trials, double low, double high) {
        Interval interval = Interval.of(count, trials);
        assertThat(interval.low()).isCloseTo(low, withinPercentage(1e-6));
        assertThat(interval.high()).isCloseTo(high, withinPercentage(1e-6));
    }

    /** The chance of a miss is greatest for a share just outside an end, so those are the shares to try. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 17, 40, 300})
    void noTrueShareIsMissedMoreThanOneTimeInTwenty(int trials) {
        List<Interval> intervals = IntStream.rangeClosed(0, trials)
                .mapToObj(count -> Interval.of(count, trials))
                .toList();
        double[] bounds = IntStream.rangeClosed(0, trials)
                .mapToDouble(count -> Interval.upperBound(count, trials))
                .toArray();
        for (int i = 0; i < trials; i++) {
            for (double share : new double[] {
                intervals.get(i + 1).low() - 1e-9, intervals.get(i).high() + 1e-9, bounds[i] + 1e-9
            }) {
                assertThat(chance(
                                trials,
                                share,
                                count -> intervals.get(count).low() <= share
                                        && share <= intervals.get(count).high()))
                        .as("the interval, at %s", share)
                        .isGreaterThanOrEqualTo(0.95);
                assertThat(chance(trials, share, count -> share <= bounds[count]))
                        .as("the bound, at %s", share)
                        .isGreaterThanOrEqualTo(0.95);
            }
        }
    }

    @Test
    void theNormalCurveTakesOverFromTheSumsWithoutAStep() {
        Interval summed = Interval.of(1_999_999_999, 3_999_999_998L);
        Interval normal = Interval.of(2_000_000_000, 4_000_000_000L);
        assertThat(normal.high() - 0.5).isCloseTo(summed.high() - 0.5, withinPercentage(0.01));
        assertThat(0.5 - normal.low()).isCloseTo(0.5 - summed.low(), withinPercentage(0.01));
        assertThat(Interval.of(Long.MAX_VALUE / 4, Long.MAX_VALUE).high()).isCloseTo(0.25, within(1e-9));
    }

    @Test
    void noTrialsSayNothing() {
        assertThat(Interval.of(0, 0)).isEqualTo(new Interval(0, 1));
        assertThat(Interval.upperBound(0, 0)).isEqualTo(1);
    }

    private static double chance(int trials, double share, IntPredicate counts) {
        return IntStream.rangeClosed(0, trials)
                .filter(counts)
                .mapToDouble(new BinomialDistribution(null, trials, share)::probability)
                .sum();
    }
}
