package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What may cost a core its place, and how it gets that back. All in virtual time. */
class EvidenceTest {
    private static final long SECOND = 1_000_000_000;

    private Stage stage = new Stage(2);
    private final List<Failure.Cause> failures = new ArrayList<>();
    private Task<?> task;
    private Agent agent;
    private Runnable duringStep = () -> {};
    private long extraNanos;

    static final class Hooked implements ControlLaw {
        @Input(min = 0, max = 10)
        double input = 1;

        @Output
        double sum;

        private final transient EvidenceTest test;

        Hooked(EvidenceTest test) {
            this.test = test;
        }

        @Override
        public void step(Tick tick) {
            test.stage.now += test.extraNanos;
            sum += input + (test.stage.step() ? 1_000 : 0);
            test.duringStep.run();
        }
    }

    private void start(Consumer<Task.Builder<Hooked>> settings) {
        Task.Builder<Hooked> builder = Task.of("law", () -> new Hooked(this))
                .period(Stage.PERIOD)
                .hangTimeout(Duration.ofMinutes(1))
                .failSafe((law, failure) -> failures.add(failure.cause()));
        settings.accept(builder);
        task = builder.build();
        agent = stage.agent(task);
    }

    /** Runs periods as an executive does, and returns how many jobs were late. */
    private int loop(int periods) {
        int late = 0;
        for (int job = 0; job < periods; job++) {
            long next = stage.now + task.period().toNanos();
            agent.run(task, next);
            late += stage.now > next ? 1 : 0;
            agent.idle(next);
            late += stage.now > next + 1_000 ? 1 : 0;
            stage.pauseUntil(next);
        }
        agent.services().poll();
        return late;
    }

    private List<Health.CoreState> states() {
        return agent.health().cores().stream().map(Health.CoreHealth::state).toList();
    }

    private List<Health.CoreState> changes() {
        agent.services().poll();
        return stage.incidents.stream()
                .flatMap(incident -> incident.coreState().stream())
                .toList();
    }

    private long warnings() {
        return stage.incidents.stream()
                .filter(incident -> incident.kind() == Incident.Kind.WARNING)
                .count();
    }

    private void throwIn(int runs, Error error) {
        int[] left = {runs};
        duringStep = () -> {
            if (left[0]-- > 0) {
                throw error;
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void flipsInAReplicaPutItsCoreAtMostOnProbationFromWhichItReturns(int cores) {
        stage = new Stage(cores);
        start(settings -> {});
        for (int flip = 0; flip < 6; flip++) {
            ((Hooked) agent.dispatcher().status(task).replicas.replica(0).law()).sum += 64;
            assertThat(agent.run(task)).isEqualTo(Verdict.RECOVERED);
            stage.now += 1_200 * SECOND;
            loop(3);
        }
        assertThat(changes())
                .contains(Health.CoreState.SUSPECT)
                .isSubsetOf(Health.CoreState.SUSPECT, Health.CoreState.HEALTHY);
        assertThat(states()).containsOnly(Health.CoreState.HEALTHY);
    }

    @ParameterizedTest
    @EnumSource
    void aFullHeapTeachesNothingOfACoreInAJobOrInItsGuard(Placement placement) {
        start(settings -> settings.placement(placement).guard(Guard.ALWAYS));
        for (int runs = 1; runs < 30; runs++) {
            throwIn(runs, new OutOfMemoryError());
            loop(2);
        }
        assertThat(changes()).isEmpty();
        assertThat(agent.health().cores()).allMatch(core -> core.faultsLearned() == 0);
        assertThat(agent.health().task("law").recovered()).isPositive();
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_CORE", "CROSS_CORE"})
    void aFlipInTheInputsOrInAResultIsRepairedAndBlamesNobody(Placement placement) {
        start(settings -> settings.placement(placement));
        for (int job = 0; job < 6; job++) {
            TaskStatus status = agent.dispatcher().status(task);
            agent.begin(task, Long.MAX_VALUE);
            (job % 2 == 0
                            ? status.inputs.of(1).inputs
                            : status.replicas.replica(0).image().words)
                    [0] ^= 1L << 52;
            assertThat(agent.finish(task)).isEqualTo(Verdict.DELIVERED);
        }
        assertThat(((Hooked) agent.outputs(task).law()).sum).isEqualTo(6);
        assertThat(changes()).isEmpty();
        assertThat(warnings()).as("said at most once a second").isOne();
    }

    @Test
    void aGuardThatDoesNotFitMakesJobsLateUntilTheSuspicionEnds() {
        stage = new Stage(1);
        extraNanos = 8_000_000;
        start(settings -> settings.period(Duration.ofMillis(20)));
        throwIn(2, new AssertionError("one bad input"));

        assertThat(loop(100)).isPositive();
        assertThat(loop(100)).isZero();

        assertThat(failures).containsExactly(Failure.Cause.DEADLINE);
        assertThat(changes()).containsExactly(Health.CoreState.SUSPECT, Health.CoreState.HEALTHY);
        assertThat(warnings()).as("once of the guard, and once of the tests").isEqualTo(2);
    }

    @Test
    void aSuspicionEndsAlsoWhereTheHostLeavesNoTimeAtAll() {
        stage = new Stage(1);
        start(settings -> {});
        throwIn(2, new AssertionError("one bad input"));
        agent.run(task, stage.now);
        for (int job = 0; job < 600; job++) {
            agent.run(task);
            agent.idle(stage.now);
            stage.now += Stage.PERIOD.toNanos();
        }
        assertThat(changes()).containsExactly(Health.CoreState.SUSPECT, Health.CoreState.HEALTHY);
    }

    @Test
    void aCoreThatHasFailedATestDeliversNothingThoughNoTestFits() {
        stage = new Stage(1);
        start(settings -> settings.guard(Guard.ALWAYS));
        stage.fault(0, 0, Long.MAX_VALUE / 4);
        agent.run(task);

        long deadline = stage.now + 3 * Stage.STEP_NANOS;
        assertThat(agent.run(task, deadline)).isEqualTo(Verdict.FAIL_SAFE);

        assertThat(failures).containsExactly(Failure.Cause.HARDWARE, Failure.Cause.HARDWARE);
    }

    @Test
    void aCoreThatWasOutOfReachReturnsByItself() {
        start(settings -> settings.placement(Placement.CROSS_CORE));
        stage.unreachable.set(1);
        stage.core = 0;
        loop(1_200);
        assertThat(agent.health().degraded()).isTrue();

        stage.unreachable.clear();
        loop(510);

        assertThat(changes()).containsExactly(Health.CoreState.UNAVAILABLE, Health.CoreState.HEALTHY);
        assertThat(agent.health().degraded()).isFalse();
        assertThat(failures).isEmpty();
    }
}
