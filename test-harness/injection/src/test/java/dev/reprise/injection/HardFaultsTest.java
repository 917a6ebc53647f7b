package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.injection.internal.workload.Kalman;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that a second core, or random operands, are no sure way to find. */
class HardFaultsTest {
    private static final int TRIALS = 100;

    private static Campaign<CampaignTest.Lag> campaign(Fault fault) {
        return Campaign.of(CampaignTest.Lag.class).fault(fault).trials(TRIALS);
    }

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CORE", "PARALLEL"})
    void twoCoresWithOneFaultAgreeOnWrongOutputsUnlessTheyAreScreened(Placement placement) {
        Fault shared = Fault.permanent().activation(0.02).everyCore();
        assertThat(campaign(shared)
                        .task(task -> task.placement(placement).guard(Guard.ON_ERROR))
                        .run()
                        .wrongOutput())
                .isGreaterThan(15);
        campaign(shared)
                .task(task -> task.placement(placement).guardActivation(0.02))
                .run()
                .assertNoWrongOutput();
    }

    @Test
    void namingAnActivationKeepsTheScreeningThatWorkersDoByDefault() {
        Fault shared = Fault.intermittent(Duration.ofNanos(50_000), Duration.ofNanos(200_000))
                .activation(0.1)
                .everyCore();
        CampaignResult result = Campaign.of(Kalman.class)
                .fault(shared)
                .task(task -> task.guardActivation(0.01))
                .jobs(5)
                .trials(500)
                .run();
        assertThat(result.wrongOutput()).isLessThan(12);
    }

    @Test
    void aScreeningFindsOnOneCoreWhatTheShortGuardMisses() {
        Fault rare = Fault.permanent().activation(0.005);
        assertThat(campaign(rare)
                        .cores(1)
                        .task(task -> task.guard(Guard.ALWAYS))
                        .run()
                        .wrongOutput())
                .isPositive();
        campaign(rare).cores(1).task(task -> task.guardActivation(0.005)).run().assertNoWrongOutput();
    }

    @Test
    void aPatternStrikesALawThatAnEvenShareOfTheSameSizeSpares() {
        Fault rare = Fault.permanent().activation(0.0003);
        Consumer<Task.Builder<CampaignTest.Lag>> plain =
                task -> task.placement(Placement.SAME_CORE).guard(Guard.ON_ERROR);
        assertThat(campaign(rare).task(plain).run().wrongOutput()).isLessThan(2);
        assertThat(campaign(rare.pattern()).task(plain).run().wrongOutput()).isGreaterThan(6);
        campaign(rare.pattern())
                .cores(3)
                .task(task -> task.placement(Placement.CROSS_CORE))
                .run()
                .assertAllRecovered();
    }

    @Test
    void onlyAUnitsFaultHasCoresOrAPattern() {
        assertThatIllegalArgumentException()
                .isThrownBy(Fault.memory()::everyCore)
                .withMessageContaining("memory");
        assertThatIllegalArgumentException().isThrownBy(Fault.hang()::pattern).withMessageContaining("hang");
    }

    @Test
    void whereTwoCoresDisagreeTheDefaultGuardFindsWhichHasTheRareFault() {
        CampaignResult result = Campaign.of(Filter.class)
                .fault(Fault.permanent().activation(0.0072))
                .trials(600)
                .run()
                .assertNoWrongOutput();
        assertThat(result.recovered()).isGreaterThan(40).isGreaterThan(12 * result.failSafe());
    }
}
