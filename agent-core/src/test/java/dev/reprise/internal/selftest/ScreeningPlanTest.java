package dev.reprise.internal.selftest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.selftest.units.Unit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScreeningPlanTest {
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5, 0.01, 0.001, ScreeningPlan.LEAST_ACTIVATION})
    void thePassesAreTheFewestThatFindAFaultNinetyNineTimesInAHundred(double activation) {
        int passes = ScreeningPlan.passesFor(activation);
        assertThat(Math.pow(1 - activation, (double) passes * Unit.CHANCES)).isLessThanOrEqualTo(0.01);
        assertThat(Math.pow(1 - activation, (passes - 1.0) * Unit.CHANCES)).isGreaterThan(0.01);
        assertThat(passes).isLessThanOrEqualTo(Unit.BLOCKS);
    }
}
