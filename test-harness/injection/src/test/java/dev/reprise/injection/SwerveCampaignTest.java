package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.TrialRunner;
import dev.reprise.injection.internal.workload.swerve.Swerve;
import dev.reprise.injection.internal.workload.swerve.SwerveRobot;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Faults in a law whose state, inputs and outputs are all objects. Commissioning it takes longer than the trials, so all the faults share
 * two runners.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SwerveCampaignTest {
    private static final int TRIALS = 100;

    private final TrialRunner unprotected = runner(Protection.NONE, Placement.SAME_CORE);
    private final TrialRunner crossCore = runner(Protection.TEM, Placement.CROSS_CORE);

    static Stream<Named<Fault>> faults() {
        Duration active = Duration.ofNanos(50_000);
        return Stream.of(
                Named.of("permanent", Fault.permanent()),
                Named.of("transient", Fault.transientFor(active).aimed()),
                Named.of("intermittent", Fault.intermittent(active, active.multipliedBy(4))),
                Named.of("memory", Fault.memory()));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void crossCoreStopsTheFaultsThatSpoilTheUnprotectedDrive(Fault fault) {
        assertThat(outcomes(unprotected, fault).anyMatch(TrialOutcome.WRONG_OUTPUT::equals))
                .as("some unprotected trial is spoiled")
                .isTrue();
        List<TrialOutcome> outcomes = outcomes(crossCore, fault).toList();
        assertThat(outcomes).doesNotContain(TrialOutcome.WRONG_OUTPUT).contains(TrialOutcome.RECOVERED);
    }

    private static Stream<TrialOutcome> outcomes(TrialRunner runner, Fault fault) {
        return LongStream.range(0, TRIALS)
                .mapToObj(trial -> runner.run(fault.model, trial, null).outcome());
    }

    private static TrialRunner runner(Protection protection, Placement placement) {
        SetupBuilder<Swerve> setup = new SetupBuilder<>(Swerve.class).plant(SwerveRobot::wiring);
        setup.task().protection(protection).placement(placement).guard(Guard.ON_ERROR);
        VirtualProcessor processor = new VirtualProcessor();
        return new TrialRunner(
                setup.build(), new RewritingLoader(Swerve.class.getClassLoader(), processor, false), processor);
    }
}
