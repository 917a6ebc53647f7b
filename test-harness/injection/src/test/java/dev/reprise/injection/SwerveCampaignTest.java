package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.injection.internal.model.Wiring;
import dev.reprise.injection.internal.workload.swerve.Swerve;
import dev.reprise.injection.internal.workload.swerve.SwerveRobot;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults in a law whose state, inputs and outputs are all objects. */
class SwerveCampaignTest {
    private static final int TRIALS = 200;

    private record Robot(Wiring<Swerve> wiring) implements Plant<Swerve> {
        @Override
        public void sense(Swerve law) {
            wiring.sense().accept(law);
        }

        @Override
        public void actuate(Swerve law) {
            wiring.actuate().accept(law);
        }

        @Override
        public void failSafe(Swerve law) {
            wiring.failSafe().accept(law);
        }
    }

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
        CampaignResult unprotected =
                campaign(fault).task(task -> task.protection(Protection.NONE)).run();
        CampaignResult crossCore = campaign(fault)
                .task(task -> task.placement(Placement.CROSS_CORE))
                .run();

        assertThat(unprotected.wrongOutput()).isPositive();
        assertThat(crossCore.assertNoWrongOutput().recovered()).isPositive();
    }

    private static Campaign<Swerve> campaign(Fault fault) {
        return Campaign.of(Swerve.class)
                .plant(seed -> new Robot(SwerveRobot.wiring(seed)))
                .fault(fault)
                .trials(TRIALS);
    }
}
