package dev.reprise.models.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Retry;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FaultLengthCampaignTest {
    private static FaultLengthCampaign.Result measure(int cores, Retry retry) {
        return FaultLengthCampaign.measure(
                new FaultLengthCampaign.Case("", cores, 0, Retry.adaptive()), retry, 200_000, 60, 1);
    }

    @Test
    void onOneCoreTheAdaptivePeriodItselfOutlastsTheFaults() {
        FaultLengthCampaign.Result adaptive = measure(1, Retry.adaptive());
        FaultLengthCampaign.Result once = measure(1, Retry.fixedCount(1));
        assertThat(adaptive.failSafes).isLessThan(once.failSafes / 5);
        assertThat(adaptive.persisted).isZero();
        assertThat(adaptive.wrongOutputs).isLessThanOrEqualTo(once.wrongOutputs);
    }

    @Test
    void aJobThatFailsSafeSoonerThanOneEndsHasTakenNoTimeToRecover() {
        assertThat(measure(1, Retry.fixedCount(0)).recoveryNanos).isBetween(0.0, 10_000.0);
    }

    @Test
    void withASpareItDoesNotWaitForThem() {
        assertThat(measure(2, Retry.adaptive()).costNanos)
                .isLessThan(0.8 * measure(2, Retry.fixedTime(Duration.ofMillis(1))).costNanos);
    }
}
