package dev.reprise.internal.recovery.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class RetryPolicyTest {
    private static double[] rates(double... means) {
        return Arrays.stream(means).map(mean -> 1 / mean).toArray();
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/golden/retry-policy.csv", numLinesToSkip = 1, delimiter = '\t')
    void matchesTheReferenceValues(String row) {
        double[] cells = Arrays.stream(row.split(","))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        double[] rates = rates(Arrays.copyOf(cells, Rate.COUNT));
        RecurrenceLoss recurrence = new RecurrenceLoss();
        recurrence.given(rates, cells[6], cells[7], cells[8]);
        ExpectedLoss loss = row.startsWith("intermittent")
                ? recurrence
                : new UnknownFaultLoss().given(rates, cells[6], cells[7], cells[8]);
        assertThat(loss.bestPeriod()).isCloseTo(cells[9], within(1e-3 * cells[9]));
        assertThat(loss.at(loss.bestPeriod())).isCloseTo(cells[10], within(Math.max(1e-6, 1e-9 * cells[10])));
        assertThat(recurrence.threshold()).isCloseTo(cells[11], withinPercentage(1e-6));
    }

    @Property(tries = 4_000, seed = "1")
    void thePeriodIsFiniteNotNegativeAndNoWorseThanADenseSearch(@ForAll long seed, @ForAll boolean recurrence) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] rates = random.doubles(Rate.COUNT, -6, 6)
                .map(exponent -> Math.pow(10, exponent))
                .toArray();
        rates[4] = random.nextInt(10) == 0 ? rates[3] : rates[4];
        double restart = Math.pow(10, random.nextDouble(-6, 6));
        double remaining = restart * Math.pow(random.nextDouble(), random.nextInt(1, 12));
        ExpectedLoss loss = (recurrence ? new RecurrenceLoss() : new UnknownFaultLoss())
                .given(rates, remaining, restart, restart * random.nextDouble(2));
        double period = loss.bestPeriod();
        assertThat(period).isFinite().isNotNegative();
        if (loss instanceof RecurrenceLoss recurring && remaining >= recurring.threshold()) {
            assertThat(period).isZero();
            return;
        }
        double dense = IntStream.range(0, 2_200)
                .mapToDouble(i -> loss.at(Math.pow(10, -12 + i / 100.0)))
                .min()
                .orElseThrow();
        assertThat(loss.at(period)).isLessThanOrEqualTo(dense + 1e-9 * Math.abs(dense) + 1e-13 * loss.at(0));
    }

    @Test
    void wholeAttemptsTakeTheBetterOfTheTwoCounts() {
        ExpectedLoss loss = new UnknownFaultLoss().given(rates(2500, 500, 3500, 2, 3, 4), 100, 200, 40);
        assertThat(List.of(loss.bestPeriod(4), loss.bestPeriod(7), loss.bestPeriod(2_000)))
                .containsExactly(12.0, 14.0, 0.0);
    }

    @Test
    void aRecurrenceIsJudgedByItsOddsAlsoWhereTheWeightsUnderflow() {
        double[] rates = rates(5000, 500, 10_000, 2, 5, 10);
        Classifier classifier = new Classifier(new Estimator(new Prior(rates, 1, 1, 10)), 10);
        classifier.outlasted(1, 0, 3);
        // By the formula, the odds are even when exp(-g / 10) is 0.04687: at a gap of 30.6.
        assertThat(List.of(
                        classifier.repeated(rates, 33, 1),
                        classifier.repeated(rates, 34, 1),
                        classifier.repeated(rates, 4, 2)))
                .containsExactly(0, Classifier.NEW, Classifier.NEW);
        classifier.outlasted(2, 0, 1e5);
        assertThat(classifier.repeated(rates, 1e5 + 100, 2)).isEqualTo(1);
    }

    @Test
    void aPhaseWhoseEndWasNotSeenAddsNoEventAndEstimatesDriftBackToThePrior() {
        Estimator estimator = new Estimator(new Prior(new double[] {1, 1, 1, 10, 10, 10}, 2, 1_000, 4));
        Estimator[] pool = {estimator};
        double[] rates = new double[Rate.COUNT];
        estimator.lasted(Rate.TRANSIENT_ACTIVE, 40, true);
        estimator.lasted(Rate.INTERMITTENT_ACTIVE, 40, false);
        estimator.estimate(rates, pool);
        assertThat(List.of(1 / rates[3], 1 / rates[4])).containsExactly(20.0, 30.0);
        estimator.advance(1_000);
        estimator.estimate(rates, pool);
        assertThat(1 / rates[3]).isCloseTo(16, within(1e-9));
        estimator.advance(100_000);
        estimator.estimate(rates, pool);
        assertThat(1 / rates[3]).isCloseTo(10, within(1e-9));
    }

    @Property(tries = 10_000, seed = "2")
    void theRoughFunctionsAreAsCloseAsTheySay(@ForAll long seed) {
        double x = Math.pow(10, new SplittableRandom(seed).nextDouble(-12, 2.8));
        assertThat(Rough.decay(x) / Math.exp(-x)).isCloseTo(1, within(1e-9));
        assertThat(Rough.log(x)).isCloseTo(Math.log(x), within(2e-6));
        assertThat(Rough.log(1 + x)).isPositive();
        assertThat(Rough.log(1 / (1 + x))).isNegative();
    }
}
