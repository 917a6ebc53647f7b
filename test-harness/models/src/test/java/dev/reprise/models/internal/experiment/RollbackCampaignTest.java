package dev.reprise.models.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.reprise.models.internal.theory.Procedure;
import org.junit.jupiter.api.Test;

class RollbackCampaignTest {
    @Test
    void eachRungEndsAboutAsManyRecoveriesAsKorensModelPredicts() {
        RollbackCampaign.Setting setting = new RollbackCampaign.Setting(Procedure.EARLIER_CHECKPOINT, 4, 1);
        // Three standard errors of the largest share.
        assertThat(RollbackCampaign.measure(setting, 400, 1).ends())
                .containsExactly(RollbackCampaign.predict(setting).ends(), within(0.075));
    }
}
