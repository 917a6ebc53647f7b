package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.Protection;
import dev.reprise.injection.CampaignTest.Lag;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlantTest {
    private static Campaign<Lag> campaign(LongFunction<Plant<Lag>> plants) {
        return Campaign.of(Lag.class).trials(50).plant(plants);
    }

    @Test
    void whatSenseThrowsEndsTheCampaignWithItsCause() {
        RuntimeException thrown = new IllegalStateException("no encoder");
        Campaign<Lag> campaign = campaign(seed -> law -> {
            throw thrown;
        });
        assertThatThrownBy(campaign::run)
                .hasMessageContaining("the plant's sense threw")
                .hasCause(thrown);
    }

    @Test
    void anAssertionInActuateFailsTheTest() {
        Campaign<Lag> campaign = campaign(seed -> new Plant<>() {
            @Override
            public void sense(Lag law) {}

            @Override
            public void actuate(Lag law) {
                throw new AssertionError("overshoot");
            }
        });
        assertThatThrownBy(campaign::run).isInstanceOf(AssertionError.class).hasRootCauseMessage("overshoot");
    }

    /** No fault begins as early as job 0, or as late as job 19. */
    @ParameterizedTest
    @ValueSource(ints = {0, 19})
    void anInputThatLeavesItsRangeByItselfEndsTheCampaign(int fromJob) {
        Campaign<Lag> campaign = campaign(seed -> {
            int[] job = {0};
            return law -> law.target = job[0]++ < fromJob ? 0.5 : 2;
        });
        assertThatThrownBy(campaign.fault(Fault.memory())::run).hasMessageContaining("`target` is outside its range");
    }

    @Test
    void aPlantThatAWrongOutputDrivesOutOfRangeIsASensorFailure() {
        Campaign<Lag> campaign = campaign(seed -> new Plant<>() {
            private double position;

            @Override
            public void sense(Lag law) {
                law.target = position == 0 ? 0 : 2;
            }

            @Override
            public void actuate(Lag law) {
                position = law.value;
            }
        });
        assertThat(campaign.task(task -> task.protection(Protection.NONE)).run().wrongOutput())
                .isPositive();
    }
}
