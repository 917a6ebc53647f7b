package dev.reprise.internal.cores;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FaultExposureTest {
    /** Seven passes that each miss half leave less than a hundredth. */
    private final FaultExposure exposure = new FaultExposure(0.5, 7);

    private void pass(int times) {
        for (int i = 0; i < times; i++) {
            exposure.passed();
        }
    }

    @Test
    void passesJustBeforeAJobCountInFull() {
        exposure.extendTo(1_000);
        assertThat(exposure.passesOwed()).isEqualTo(7);
        pass(5);
        assertThat(exposure.passesOwed()).isEqualTo(2);
    }

    @Test
    void theTimeAfterThePassesMustStillBeCovered() {
        exposure.extendTo(900);
        pass(7);
        exposure.extendTo(1_000);
        // 107 ns are left of 1,000, and 10 may be.
        assertThat(exposure.passesOwed()).isEqualTo(4);
    }

    @Test
    void passesCountForOneJobAndNotAfterAnError() {
        exposure.extendTo(1_000);
        pass(7);
        assertThat(exposure.passesOwed()).isZero();
        exposure.forgetTests();
        assertThat(exposure.passesOwed()).isEqualTo(7);
        pass(7);
        exposure.restart();
        exposure.extendTo(1_001);
        assertThat(exposure.passesOwed()).isEqualTo(7);
    }
}
