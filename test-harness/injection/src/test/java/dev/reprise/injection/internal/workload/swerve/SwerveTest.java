package dev.reprise.injection.internal.workload.swerve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.reprise.Tick;
import dev.reprise.injection.internal.model.Wiring;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bare law, with no agent. */
class SwerveTest {
    private static final Duration MILLISECOND = Duration.ofMillis(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void tracksRoutesThatAreSwappedHalfWay(int periodMillis) {
        for (long seed = 0; seed < 10; seed++) {
            assertThat(worstError(seed, periodMillis, law -> {}))
                    .as("seed %d", seed)
                    .isLessThan(0.05);
        }
    }

    @Test
    void tracksWithoutItsGyro() {
        assertThat(worstError(1, 20, law -> law.gyro = Double.NaN)).isLessThan(0.05);
    }

    @Test
    void straysWithoutItsCamerasOrTheirLatency() {
        assertThat(worstError(1, 20, law -> law.sightings = List.of())).isGreaterThan(0.1);
        assertThat(worstError(
                        1,
                        20,
                        law -> law.sightings = law.sightings.stream()
                                .map(late -> new Sighting(late.pose(), 0, late.deviation()))
                                .toList()))
                .isGreaterThan(0.1);
    }

    @Test
    void dropsASightingOlderThanItsHistory() {
        Swerve law = new Swerve();
        for (int job = 0; job < 100; job++) {
            law.step(Tick.of(job, 0, MILLISECOND));
        }
        law.sightings = List.of(new Sighting(new Pose(1, 0, 0), PoseEstimator.HISTORY * 0.001, 0.01));
        law.step(Tick.of(100, 0, MILLISECOND));
        assertThat(law.pose.x()).isZero();
        law.sightings = List.of(new Sighting(new Pose(1, 0, 0), (PoseEstimator.HISTORY - 1) * 0.001, 0.01));
        law.step(Tick.of(101, 0, MILLISECOND));
        assertThat(law.pose.x()).isCloseTo(1, within(0.001));
    }

    @Test
    void theShortestTrialHasSightingsAndJobsWithoutAndASwap() {
        for (long seed = -50; seed < 50; seed++) {
            Wiring<Swerve> plant = SwerveRobot.wiring(seed);
            Swerve law = new Swerve();
            Set<Trajectory> routes = Collections.newSetFromMap(new IdentityHashMap<>());
            int jobsWithSightings = 0;
            for (int job = 0; job < 22; job++) {
                plant.sense().accept(law);
                routes.add(law.trajectory);
                jobsWithSightings += law.sightings.isEmpty() ? 0 : 1;
            }
            assertThat(routes).hasSizeGreaterThan(1);
            assertThat(jobsWithSightings).isBetween(1, 21);
        }
    }

    @Test
    void givesFiniteOutputsForInputsThatMakeNoSense() {
        SplittableRandom random = new SplittableRandom(1);
        Swerve law = new Swerve();
        for (int job = 0; job < 5_000; job++) {
            Arrays.setAll(law.modules, i -> new ModulePosition(any(random), any(random)));
            law.gyro = random.nextBoolean() ? Double.NaN : any(random);
            law.sightings = Stream.generate(() -> new Sighting(anyPose(random), any(random), any(random)))
                    .limit(random.nextInt(3))
                    .toList();
            if (random.nextBoolean()) {
                law.trajectory = new Trajectory(Stream.generate(() -> new Trajectory.Sample(
                                any(random), anyPose(random), new Velocity(any(random), any(random), any(random))))
                        .limit(random.nextInt(6))
                        .toList());
            }
            law.step(Tick.of(job, 0, MILLISECOND));
            assertThat(law.pose.x() + law.pose.y() + law.pose.heading()).isFinite();
            for (ModuleState command : law.commands) {
                assertThat(Math.abs(command.speed())).isLessThan(Chassis.MOST_SPEED + 1e-9);
                assertThat(command.angle()).isFinite();
            }
        }
    }

    @Test
    void thePlantsReadingsStayFiniteWhateverItIsTold() {
        SplittableRandom random = new SplittableRandom(1);
        Wiring<Swerve> plant = SwerveRobot.wiring(1);
        Swerve law = new Swerve();
        for (int job = 0; job < 5_000; job++) {
            law.commands = new ModuleState[random.nextInt(6)];
            Arrays.setAll(
                    law.commands,
                    i -> random.nextInt(4) == 0
                            ? null
                            : new ModuleState(
                                    Double.longBitsToDouble(random.nextLong()),
                                    Double.longBitsToDouble(random.nextLong())));
            plant.actuate().accept(law);
            plant.sense().accept(law);
            assertThat(law.modules).allMatch(module -> Double.isFinite(module.distance() + module.angle()));
            assertThat(law.sightings).allMatch(seen -> seen.pose().distanceTo(Pose.ORIGIN) < 25);
        }
    }

    /** The robot's greatest true distance or angle from its route in 20 s, after a second to find itself. */
    private static double worstError(long seed, int periodMillis, Consumer<Swerve> tamper) {
        int jobsEachSecond = 1_000 / periodMillis;
        SwerveRobot robot = new SwerveRobot(seed, periodMillis / 1e3, 2 * jobsEachSecond);
        Swerve law = new Swerve();
        double worst = 0;
        for (int job = 0; job < 20 * jobsEachSecond; job++) {
            robot.sense(law);
            tamper.accept(law);
            law.step(Tick.of(job, 0, Duration.ofMillis(periodMillis)));
            robot.actuate(law);
            if (job >= jobsEachSecond) {
                worst = Math.max(worst, robot.pose().distanceTo(robot.goal()));
                worst = Math.max(
                        worst,
                        Math.abs(Pose.wrap(robot.pose().heading() - robot.goal().heading())));
            }
        }
        return worst;
    }

    /** Often a round value, so that times tie and divisors vanish. */
    private static double any(SplittableRandom random) {
        return random.nextBoolean() ? random.nextInt(-1, 2) : random.nextDouble(-100, 100);
    }

    private static Pose anyPose(SplittableRandom random) {
        return new Pose(any(random), any(random), any(random));
    }
}
