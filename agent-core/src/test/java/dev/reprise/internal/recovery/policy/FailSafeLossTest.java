package dev.reprise.internal.recovery.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FailSafeLossTest {
    private static final double[] MEANS = {2500, 500, 3500, 2, 3, 4};
    private static final double[] RATES =
            Arrays.stream(MEANS).map(mean -> 1 / mean).toArray();

    private static ExpectedLoss loss(double[] rates, double weight, boolean recurs, double remaining, double cost) {
        Estimator estimator = new Estimator(new Prior(MEANS, weight, Double.POSITIVE_INFINITY, 4));
        return new FailSafeLoss().knowing(estimator, recurs).given(rates, remaining, cost, 0);
    }

    @Test
    void withRatesThatAreCertainItIsLinAndShinsLoss() {
        ExpectedLoss theirs = new UnknownFaultLoss().given(RATES, 0, 1_000, 0);
        ExpectedLoss ours = loss(RATES, 1e8, false, 0, 1_000);

        assertThat(ours.bestPeriod()).isCloseTo(theirs.bestPeriod(), withinPercentage(0.01));
        assertThat(ours.at(7)).isCloseTo(theirs.at(7), withinPercentage(0.01));
    }

    @Test
    void theLossIsWhatFaultsDrawnFromThePosteriorCost() {
        SplittableRandom random = new SplittableRandom(1);
        double all = Rate.ofAnyFault(RATES);
        double period = 6;
        double mean = IntStream.range(0, 400_000)
                .mapToDouble(trial -> {
                    double type = random.nextDouble(all);
                    double mode = type < RATES[1] ? RATES[3] : RATES[4];
                    // A Gamma of shape 2 has its mode at its scale.
                    double rate = mode * (random.nextExponential() + random.nextExponential());
                    double lasts = type < RATES[1] + RATES[2] ? random.nextExponential() / rate : 1e99;
                    return lasts < period ? lasts + 10 : period + 100;
                })
                .average()
                .orElseThrow();

        assertThat(loss(RATES, 1, false, 10, 100).at(period)).isCloseTo(mean, withinPercentage(0.5));
    }

    @Test
    void doubtAboutTheRatesADearerFailSafeAndARecurrenceEachLengthenThePeriod() {
        double usual = loss(RATES, 100, false, 1, 1e4).bestPeriod();

        assertThat(loss(RATES, 1, false, 1, 1e4).bestPeriod()).isGreaterThan(2 * usual);
        assertThat(loss(RATES, 100, false, 1, 1e6).bestPeriod()).isGreaterThan(1.3 * usual);
        assertThat(loss(RATES, 100, true, 1, 1e4).bestPeriod()).isGreaterThan(1.3 * usual);
        assertThat(loss(RATES, 100, false, 1, 2).bestPeriod()).isZero();
    }

    @Property(tries = 2_000, seed = "1")
    void thePeriodIsFiniteAndNoWorseThanADenseSearch(@ForAll long seed, @ForAll boolean recurs) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] rates = random.doubles(Rate.COUNT, -6, 6)
                .map(exponent -> Math.pow(10, exponent))
                .toArray();
        double cost = Math.pow(10, random.nextDouble(-6, 6));
        ExpectedLoss loss =
                loss(rates, Math.pow(10, random.nextDouble(-2, 5)), recurs, cost * random.nextDouble(1.2), cost);

        double period = loss.bestPeriod();

        assertThat(period).isFinite().isNotNegative();
        double dense = IntStream.range(0, 1_100)
                .mapToDouble(i -> loss.at(Math.pow(10, -12 + i / 50.0)))
                .min()
                .orElseThrow();
        assertThat(loss.at(period)).isLessThanOrEqualTo(dense + 1e-5 * cost);
    }
}
