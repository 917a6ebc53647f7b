package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.TrialRunner;
import dev.reprise.injection.internal.workload.Brake;
import dev.reprise.injection.internal.workload.Matrix;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ParallelCampaignTest {
    private static final Duration ACTIVE = Duration.ofNanos(20_000);

    private static <L extends ControlLaw> TrialRunner runner(Class<L> law, int replicas) {
        SetupBuilder<L> setup = new SetupBuilder<>(law).cores(3);
        setup.task().placement(Placement.PARALLEL).replicas(replicas);
        VirtualProcessor processor = new VirtualProcessor();
        return new TrialRunner(setup.build(), new RewritingLoader(law.getClassLoader(), processor, false), processor);
    }

    private static List<TrialResult> trials(TrialRunner runner, Fault fault, int count) {
        return LongStream.range(0, count)
                .mapToObj(trial -> runner.run(fault.model, trial, null))
                .toList();
    }

    @Test
    void threeReplicasMaskEveryFaultAndEveryHang() {
        TrialRunner runner = runner(Matrix.class, 3);
        for (Fault fault : List.of(
                Fault.permanent(),
                Fault.hang(),
                Fault.transientFor(ACTIVE).aimed(),
                Fault.memory().aimed())) {
            List<TrialResult> results = trials(runner, fault, 60);
            assertThat(results)
                    .extracting(TrialResult::outcome)
                    .contains(TrialOutcome.RECOVERED)
                    .doesNotContain(TrialOutcome.WRONG_OUTPUT, TrialOutcome.FAIL_SAFE);
            assertThat(results).allMatch(result -> result.healthyQuarantined() == 0);
            assertThat(runner.run(fault.model, 7, null)).as("a trial repeats").isEqualTo(results.get(7));
        }
    }

    @Test
    void ofTwoReplicasOnlyTheWorkersMayHang() {
        assertThat(trials(runner(Matrix.class, 2), Fault.hang(), 30))
                .allMatch(result -> result.outcome()
                        == (result.story().toString().contains("core 0 hangs")
                                ? TrialOutcome.FAIL_SAFE
                                : TrialOutcome.RECOVERED));
    }

    @Test
    void framesLetNothingWrongPastAFaultyVoter() {
        SetupBuilder<Brake> setup = new SetupBuilder<>(Brake.class)
                .cores(3)
                .agentToo(true)
                .fault(new FaultModel(FaultModel.Kind.PERMANENT, 0.5, 0, 200_000, FaultUnit.COMPARE, null, true));
        setup.task().placement(Placement.PARALLEL).frames(1, frame -> {});
        try (Lab lab = new Lab()) {
            Tally tally = lab.run(setup.build(), 0, 1, 300);
            assertThat(tally.count(TrialOutcome.WRONG_OUTPUT)).isZero();
            assertThat(tally.count(TrialOutcome.FAIL_SAFE)).isPositive();
        }
    }
}
