package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictTest {
    private final Stage stage = new Stage(1);
    private final List<String> calls = new ArrayList<>();
    private double input = 1;

    private Task.Builder<Adder> task() {
        return Adder.task(stage)
                .sense(law -> law.input = input)
                .actuate(law -> calls.add("actuate " + law.sum))
                .failSafe((law, failure) -> calls.add(
                        failure.cause() + " " + law.sum + " #" + failure.consecutive() + " " + failure.signal()));
    }

    @ParameterizedTest
    @ValueSource(doubles = {11, Double.NaN})
    void anInputOutsideItsRangeFailsSafeAndLeavesTheState(double bad) {
        Task<Adder> task = task().build();
        Agent agent = stage.agent(task);
        for (double next : new double[] {1, bad, bad, 2}) {
            input = next;
            agent.run(task);
        }
        assertThat(calls).containsExactly("actuate 1.0", "SENSOR 1.0 #1 input", "SENSOR 1.0 #2 input", "actuate 3.0");
        assertThat(agent.health().core(0).state()).isEqualTo(Health.CoreState.HEALTHY);
        assertThat(agent.health().task("adder"))
                .extracting("delivered", "failSafes")
                .containsExactly(2L, 2L);
    }

    @Test
    void aSenseThatThrowsIsASensorFailure() {
        Task<Adder> task = task().sense(law -> {
                    throw Adder.BUG;
                })
                .build();
        Agent agent = stage.agent(task);
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(stage.story(agent)).contains("sense threw java.lang.IllegalStateException: negative");
    }

    @Test
    void theFailSafeFollowsAnActuateThatThrowsAndTheStateIsKept() {
        Task<Adder> task = task().actuate(law -> {
                    throw Adder.BUG;
                })
                .build();
        Agent agent = stage.agent(task);
        assertThat(List.of(agent.run(task), agent.run(task))).containsOnly(Verdict.FAIL_SAFE);
        assertThat(calls).containsExactly("ACTUATOR 1.0 #1 null", "ACTUATOR 2.0 #2 null");
        assertThat(agent.health().task("adder").delivered()).isZero();
    }

    static final class Divider implements ControlLaw {
        @Input(min = 0, max = 1)
        double divisor = 1;

        @Output
        double strict;

        @Output(allowNonFinite = true)
        double lenient;

        @Output
        long elapsed;

        @Override
        public void step(Tick tick) {
            strict = 1 / divisor;
            lenient = Double.NaN;
            elapsed = tick.elapsedNanos();
        }
    }

    @Test
    void anOutputThatIsNotFiniteIsRefusedUnlessAllowedAndElapsedTimeSpansThat() {
        Task<Divider> task = Task.of("divider", Divider::new)
                .period(Stage.PERIOD)
                .sense(law -> law.divisor = input)
                .actuate(law -> calls.add(law.lenient + " after " + law.elapsed / 1_000_000))
                .failSafe((law, failure) -> calls.add(failure.cause() + " " + failure.signal()))
                .build();
        Agent agent = stage.agent(task);
        for (double next : new double[] {1, 0, 1}) {
            input = next;
            agent.run(task);
            stage.now += 5_000_000;
        }
        agent.pause(task);
        assertThat(agent.run(task)).isEqualTo(Verdict.SKIPPED);
        agent.resume(task);
        agent.run(task);
        assertThat(calls).containsExactly("NaN after 2", "OUTPUT strict", "NaN after 10", "PAUSED null", "NaN after 2");
    }

    @Test
    void aLateResultIsDeliveredOrNotByTheSettingAndCounted() {
        Task<Adder> lenient = task().build();
        Task<Adder> strict = task().name("strict").deliverLate(false).build();
        Agent agent = stage.agent(lenient, strict);
        agent.run(lenient, stage.now);
        agent.run(strict, stage.now);
        assertThat(calls).containsExactly("actuate 1.0", "LATE 0.0 #1 null");
        assertThat(agent.health().tasks()).allMatch(task -> task.late() == 1);
    }

    @Test
    void aTaskIsResetOnRequestAndAfterARunOfFailSafes() {
        Task<Adder> task = task().resetAfter(2).build();
        Agent agent = stage.agent(task);
        agent.run(task);
        agent.reset(task);
        for (double next : new double[] {2, 11, 3, 11, 11, 4}) {
            input = next;
            agent.run(task);
        }
        assertThat(calls)
                .filteredOn(call -> call.startsWith("actuate"))
                .containsExactly("actuate 1.0", "actuate 2.0", "actuate 5.0", "actuate 4.0");
    }

    @Test
    void aSplitJobMayStillBeFinishedWhileAnotherThreadClosesTheAgent() throws InterruptedException {
        Task<Adder> task = task().hangTimeout(Duration.ofMinutes(1)).build();
        RecoveryAgent agent = RecoveryAgent.builder().task(task).start();
        agent.begin(task, Long.MAX_VALUE);
        Thread closer = new Thread(agent::close);
        closer.start();
        while (!agent.isClosed()) {
            Thread.onSpinWait();
        }
        Thread.sleep(20);

        assertThat(agent.finish(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(agent.run(task)).isEqualTo(Verdict.SKIPPED);
        closer.join();
        assertThat(calls).containsExactly("actuate 1.0", "CLOSED 1.0 #1 null");
    }

    @Test
    void butClosingDoesNotWaitLongForThat() throws InterruptedException {
        Task<Adder> task = task().hangTimeout(Duration.ofMinutes(1)).build();
        RecoveryAgent agent = RecoveryAgent.builder().task(task).start();
        agent.begin(task, Long.MAX_VALUE);
        Thread closer = new Thread(agent::close);
        closer.start();
        closer.join();

        assertThat(agent.finish(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(calls).first().asString().startsWith("UNFINISHED");
    }

    @Test
    void everySplitJobGetsOneVerdictEvenIfItIsNeverFinished() {
        Task<Adder> task = task().build();
        Agent agent = stage.agent(task);
        agent.begin(task, Long.MAX_VALUE);
        assertThat(calls).isEmpty();
        assertThat(agent.finish(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(agent.finish(task)).isEqualTo(Verdict.SKIPPED);
        agent.begin(task, Long.MAX_VALUE);
        agent.begin(task, Long.MAX_VALUE);
        agent.close();
        assertThat(calls).containsExactly("actuate 1.0", "UNFINISHED 1.0 #1 null", "UNFINISHED 1.0 #2 null");
        assertThat(agent.run(task)).isEqualTo(Verdict.SKIPPED);
    }

    @Test
    void aReaderGetsTheLastVerifiedOutputsWithTheirJobAndAge() {
        Task<Adder> task = task().build();
        Agent agent = stage.agent(task);
        Outputs<Adder> outputs = agent.outputs(task);
        assertThat(outputs.job()).isEqualTo(-1);
        agent.run(task);
        input = 11;
        agent.run(task);
        stage.now += 1_000_000;
        assertThat(outputs.refresh()).isTrue();
        assertThat(List.of(outputs.job(), outputs.law().sum)).containsExactly(0L, 1.0);
        assertThat(outputs.ageNanos()).isBetween(1_000_000L, 1_100_000L);
        assertThat(outputs.refresh()).isFalse();
    }

    @Test
    void aCallbackCannotTouchAReplica() {
        Task<Adder> task = task().sense(law -> {
                    law.input = 1;
                    law.sum = 500;
                })
                .build();
        stage.agent(task).run(task);
        assertThat(calls).containsExactly("actuate 1.0");
    }

    @Test
    void aCrossCoreJobMovesOnceAndACoreThatCannotBeReachedIsNotClaimed() {
        Stage two = new Stage(2);
        Task<Adder> task = Adder.task(two).placement(Placement.CROSS_CORE).build();
        Agent agent = two.agent(task);
        agent.run(task);
        two.moves = 0;
        IntStream.range(0, 10).forEach(job -> agent.run(task));
        assertThat(two.moves).isEqualTo(10);
        assertThat(agent.health().degraded()).isFalse();
        two.unreachable.set(1 - two.core);
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(agent.health().degraded()).isTrue();
        assertThat(two.story(agent)).contains("is unavailable");
    }

    @Test
    void contradictionsAreRefusedTogether() {
        assertThatThrownBy(() -> task().deadline(Duration.ofSeconds(1))
                        .protection(Protection.NONE)
                        .placement(Placement.CROSS_CORE)
                        .build())
                .hasMessageContainingAll("shorten the deadline", "use ted or tem");
    }

    @Test
    void twoAgentsOnOneThreadStillRunTheirReplicasOnTwoCores() {
        Stage two = new Stage(2);
        List<Task<Adder>> tasks = Stream.of("a", "b")
                .map(name -> Adder.task(two)
                        .name(name)
                        .placement(Placement.CROSS_CORE)
                        .actuate(law -> calls.add(name + law.sum))
                        .build())
                .toList();
        List<Agent> agents = tasks.stream().map(two::agent).toList();
        for (int job = 0; job < 8; job++) {
            // It spoils both replicas alike if both run on this core.
            two.fault(0, 0, job == 3 ? 200_000 : 0);
            agents.get(job % 2).run(tasks.get(job % 2));
        }
        assertThat(calls).containsExactly("a1.0", "b1.0", "a2.0", "b2.0", "a3.0", "b3.0", "a4.0", "b4.0");
    }

    @Test
    void finishingAJobThatClosingHasFailedSaysSo() {
        Task<Adder> task = task().build();
        Agent agent = stage.agent(task);
        agent.begin(task, Long.MAX_VALUE);
        assertThat(agent.isClosed()).isFalse();
        agent.close();
        assertThat(agent.isClosed()).isTrue();
        assertThat(List.of(agent.finish(task), agent.finish(task))).containsExactly(Verdict.FAIL_SAFE, Verdict.SKIPPED);
    }

    @Test
    void theLoopsThreadIsUnpinnedWhenAnotherClosesTheAgent() throws InterruptedException {
        Task<Adder> task = task().build();
        Agent agent = stage.agent(task);
        agent.run(task);
        stage.releases = 0;
        Thread closer = new Thread(agent::close);
        closer.start();
        closer.join();
        assertThat(stage.releases).isZero();
        assertThat(agent.run(task).actuated()).isFalse();
        assertThat(stage.releases).isOne();
    }

    @Test
    void anActuateThatOutlastsTheWatchdogIsFollowedByTheFailSafeAgain() {
        AtomicReference<Agent> agent = new AtomicReference<>();
        Task<Adder> task = task().actuate(law -> {
                    IntStream.range(0, 3).forEach(tick -> agent.get().services().watch(1_000_000_000));
                    calls.add("stale write");
                })
                .build();
        agent.set(stage.agent(task));
        assertThat(agent.get().run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(calls).containsExactly("BLOCKED 1.0 #1 null", "stale write", "ACTUATOR 1.0 #2 null");
    }

    @Test
    void aResultIsLateByItsDeadlineNotByTheTimeThatRecoveryMayTake() {
        Task<Adder> task = task().deliverLate(false).build();
        Agent agent = stage.agent(task);
        assertThat(agent.dispatcher().run(task, stage.now + 1_000_000, stage.now))
                .isEqualTo(Verdict.DELIVERED);
        assertThat(agent.health().task("adder").late()).isZero();
    }

    static final class Narrow implements ControlLaw {
        @Input(min = -0.1, max = 0.1)
        float share;

        @Override
        public void step(Tick tick) {}
    }

    @Test
    void aFloatInputMayLieAtTheEndOfItsRangeAndTheIncidentGivesTheRange() {
        Task<Narrow> task = Task.of("narrow", Narrow::new)
                .period(Stage.PERIOD)
                .sense(law -> law.share = (float) input)
                .build();
        Agent agent = stage.agent(task);
        input = 0.1;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        input = Math.nextUp(0.1f);
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(stage.story(agent))
                .isEqualTo("narrow job 1: failed safe: input `share` is out of range (min -0.1, max 0.1)");
        assertThat(stage.incidents.get(0))
                .extracting(Incident::cause, Incident::job, Incident::core)
                .containsExactly(Optional.of(Failure.Cause.SENSOR), OptionalLong.of(1), OptionalInt.empty());
    }

    @Test
    void anAgentsContradictionsAreRefusedTogether() {
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .task(task().placement(Placement.CROSS_CORE).build())
                .testTask(() -> true, Duration.ofSeconds(2));
        assertThatThrownBy(builder::start).hasMessageContainingAll("add that jar", "test-period; lengthen");
    }

    static final class Bounded implements ControlLaw {
        record Pose(double angle) {}

        @Input(min = -100, max = 100)
        double volts;

        @Input(min = -100, max = 100)
        double angle;

        @Output(min = 1, max = 12)
        double drive;

        @Output(max = 0.1, allowNonFinite = true)
        Pose pose = new Pose(0);

        @Override
        public void step(Tick tick) {
            drive = volts;
            pose = new Pose(angle == 0 ? Double.NaN : 1 / (angle - 1));
        }
    }

    @Test
    void anOutputOutsideItsRangeFailsSafeAndIsNoReasonToRefuseTheLaw() {
        Iterator<double[]> inputs = List.of(
                        new double[] {12, 0},
                        new double[] {12.5, 0},
                        new double[] {0, 0},
                        new double[] {1, 2},
                        new double[] {1, 1},
                        new double[] {1, 11})
                .iterator();
        Task<Bounded> task = Task.of("bounded", Bounded::new)
                .period(Stage.PERIOD)
                .samples((law, job) -> law.volts = 50)
                .sense(law -> {
                    double[] next = inputs.next();
                    law.volts = next[0];
                    law.angle = next[1];
                })
                .actuate(law -> calls.add(law.drive + " " + law.pose.angle()))
                .failSafe((law, failure) -> calls.add(failure.cause() + " " + failure.signal()))
                .build();
        Agent agent = stage.agent(task);
        while (inputs.hasNext()) {
            agent.run(task);
        }
        assertThat(calls)
                .containsExactly(
                        "12.0 NaN",
                        "OUTPUT drive",
                        "OUTPUT drive",
                        "OUTPUT pose.angle",
                        "OUTPUT pose.angle",
                        "1.0 0.1");
    }
}
