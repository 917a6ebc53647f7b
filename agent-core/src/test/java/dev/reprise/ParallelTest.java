package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parallel lanes in virtual time. The task's thread is on core 0. */
class ParallelTest {
    private final List<Double> sums = new ArrayList<>();
    private final List<Failure.Cause> failures = new ArrayList<>();
    private Stage stage;
    private Task<Adder> task;
    private Agent agent;
    private double input = 1;

    static final class Scribbler implements ControlLaw {
        static double scratch;

        @Input(min = 0, max = 1)
        double input;

        @Output
        double output;

        @Override
        public void step(Tick tick) {
            scratch = input;
            output = 2 * scratch;
        }
    }

    private void start(int cores, int replicas) {
        start(cores, replicas, settings -> {}, builder -> {});
    }

    private void start(int cores, int replicas, Consumer<Task.Builder<Adder>> settings, Consumer<AgentBuilder> more) {
        stage = new Stage(cores);
        Task.Builder<Adder> builder = Adder.task(stage)
                .placement(Placement.PARALLEL)
                .replicas(replicas)
                .sense(law -> law.input = input)
                .actuate(law -> sums.add(law.sum))
                .failSafe((law, failure) -> failures.add(failure.cause()));
        settings.accept(builder);
        task = builder.build();
        AgentBuilder agentBuilder = stage.builder(task).diagnosisTime(Duration.ofNanos(1_000));
        more.accept(agentBuilder);
        agent = new Assembly(agentBuilder, stage).assemble();
    }

    /** Runs some periods, with the watchdog and the background thread, and returns the last verdict. */
    private Verdict run(int jobs) {
        Verdict verdict = null;
        for (int job = 0; job < jobs; job++) {
            long release = stage.now;
            verdict = agent.run(task);
            agent.services().watch(Stage.PERIOD.toNanos());
            agent.services().poll();
            stage.pauseUntil(release + Stage.PERIOD.toNanos());
        }
        return verdict;
    }

    private Health.TaskHealth counts() {
        return agent.health().task("adder");
    }

    private void assertEveryJobWasRightAndOnTime(int jobs) {
        assertThat(sums)
                .isEqualTo(
                        IntStream.rangeClosed(1, jobs).asDoubleStream().boxed().toList());
        assertThat(counts().late()).isZero();
    }

    private void assertNoCoreWasBlamed() {
        assertThat(stage.incidents).noneMatch(incident -> incident.kind() == Incident.Kind.CORE);
    }

    @ParameterizedTest
    @CsvSource({"2, 2", "3, 3", "4, 3"})
    void aJobTakesOneRunAndNoMove(int cores, int replicas) {
        start(cores, replicas);
        run(1);
        stage.moves = 0;
        long start = stage.now;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(stage.now - start).isBetween(Stage.STEP_NANOS, Stage.STEP_NANOS * 11 / 10);
        assertThat(stage.moves).isZero();
        assertThat(agent.health().degraded()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void twoLanesThatDisagreeGoThroughTheLadder(int core) {
        start(3, 2);
        run(2);
        stage.fault(core, 0, Stage.STEP_NANOS);
        assertThat(run(1)).isEqualTo(Verdict.RECOVERED);
        assertThat(run(3)).isEqualTo(Verdict.DELIVERED);
        assertEveryJobWasRightAndOnTime(6);
        assertThat(stage.incidents.get(0).core()).hasValue(core);
        assertThat(stage.story(agent)).contains("retried");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void threeLanesOutvoteAWrongOneWithNoRetry(int core) {
        start(3, 3);
        run(2);
        stage.fault(core, 0, Stage.STEP_NANOS);
        assertThat(run(1)).isEqualTo(Verdict.RECOVERED);
        assertThat(counts().worstLatency()).isLessThan(Duration.ofNanos(2 * Stage.STEP_NANOS + Stage.MOVE_NANOS));
        assertThat(stage.incidents)
                .filteredOn(incident -> incident.kind() == Incident.Kind.RECOVERED)
                .singleElement()
                .extracting(Incident::core)
                .isEqualTo(OptionalInt.of(core));
        run(5);
        assertEveryJobWasRightAndOnTime(8);
        assertThat(counts().badRuns()).isEqualTo(1);
        assertThat(agent.health().core(core).faultsLearned()).isEqualTo(1);
        assertThat(agent.health().degraded())
                .as("diagnosis has returned the core")
                .isFalse();
    }

    @Test
    void aWrongLaneThatEndsAfterItsJobIsStillFound() {
        start(3, 3);
        run(1);
        stage.delays[2] = 100_000;
        stage.fault(2, 0, Stage.STEP_NANOS);
        assertThat(List.of(run(1), run(1))).containsOnly(Verdict.DELIVERED);
        assertThat(counts().badRuns()).isEqualTo(1);
        assertThat(stage.incidents)
                .anyMatch(incident -> incident.coreState().equals(Optional.of(Health.CoreState.SUSPECT))
                        && incident.core().getAsInt() == 2);
    }

    @Test
    void aThirdLaneThatIsAlwaysLastKeepsUpAndDecidesWhenItIsNeeded() {
        start(3, 3);
        stage.delays[2] = 100_000;
        run(5);
        stage.fault(1, 0, Stage.STEP_NANOS);
        assertThat(run(1)).isEqualTo(Verdict.RECOVERED);
        assertEveryJobWasRightAndOnTime(6);
        assertThat(stage.story(agent)).doesNotContain("retried");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aHungLaneOfThreeCostsNoJobAndIsReplaced(int core) {
        start(3, 3);
        stage.delays[core] = Stage.FOR_EVER;
        run(1);
        stage.delays[core] = 0;
        run(60);
        assertThat(counts().badRuns()).isEqualTo(1);
        assertThat(counts().fallbacks()).isZero();
        assertNoCoreWasBlamed();
        assertThat(agent.health().degraded()).isFalse();
        // The old worker's reply comes at last, and the new lane is needed for a quorum.
        stage.release(core);
        stage.delays[(core + 1) % 3] = Stage.FOR_EVER;
        run(3);
        assertEveryJobWasRightAndOnTime(64);
        assertThat(counts().fallbacks()).isZero();
    }

    @Test
    void aCoreOnWhichEveryRunHangsGetsOnlyAFewWorkers() {
        start(3, 3);
        stage.delays[1] = Stage.FOR_EVER;
        run(400);
        assertEveryJobWasRightAndOnTime(400);
        assertThat(counts().badRuns()).isEqualTo(4);
        assertThat(List.of(counts().lanes(), counts().lanesWanted())).containsExactly(2, 3);
        assertThat(agent.health().degraded()).isTrue();
        stage.release(1);
        run(2);
        assertThat(agent.health().degraded()).isFalse();
        assertThat(counts().lanes()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aLateWorkerIsNoFaultAndTheJobIsFinishedOnOneCoreInTime(int replicas) {
        start(2, replicas);
        run(1);
        stage.delays[1] = Stage.FOR_EVER;
        assertThat(run(3)).isEqualTo(Verdict.DELIVERED);
        stage.release(1);
        run(3);
        assertEveryJobWasRightAndOnTime(7);
        assertThat(counts().fallbacks()).isEqualTo(3);
        assertNoCoreWasBlamed();
    }

    @Test
    void theFallbackIsGuardedWhateverTheTasksGuardIs() {
        start(2, 2, settings -> settings.guard(Guard.NEVER), builder -> {});
        stage.delays[1] = Stage.FOR_EVER;
        stage.fault(0, 0, Stage.FOR_EVER);
        assertThat(run(1)).isNotEqualTo(Verdict.DELIVERED);
    }

    @Test
    void withoutTheFallbackALateWorkerFailsTheJobSafeInTimeAndUndoesIt() {
        start(2, 2, settings -> settings.sameCoreFallback(false), builder -> {});
        stage.delays[1] = 3_000_000;
        assertThat(run(1)).isEqualTo(Verdict.FAIL_SAFE);
        stage.release(1);
        run(2);
        assertEveryJobWasRightAndOnTime(2);
        assertThat(failures).containsExactly(Failure.Cause.LATE);
        assertThat(counts().fallbacks()).isEqualTo(1);
    }

    @Test
    void theStateOutlivesTheLossOfEveryLane() {
        start(3, 3);
        run(4);
        Arrays.fill(stage.delays, Stage.FOR_EVER);
        assertThat(run(1)).isEqualTo(Verdict.FAIL_SAFE);
        Arrays.fill(stage.delays, 0);
        assertThat(run(60)).isEqualTo(Verdict.DELIVERED);
        assertEveryJobWasRightAndOnTime(sums.size());
        assertThat(failures).containsOnly(Failure.Cause.LATE);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aBugInTheLawBlamesNoCore(int replicas) {
        start(3, replicas);
        input = -10;
        run(1);
        input = 1;
        run(2);
        assertEveryJobWasRightAndOnTime(2);
        assertThat(failures).containsExactly(Failure.Cause.SOFTWARE);
        assertNoCoreWasBlamed();
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "1, 3", "2, 3"})
    void withTooFewCoresItRunsDegraded(int cores, int replicas) {
        start(cores, replicas);
        run(3);
        assertEveryJobWasRightAndOnTime(3);
        assertThat(agent.health().degraded()).isTrue();
    }

    @Test
    void aResetReachesAReplicaThatWasWithAWorker() {
        start(3, 3);
        run(3);
        stage.delays[2] = Stage.FOR_EVER;
        run(1);
        agent.reset(task);
        stage.release(2);
        stage.delays[1] = Stage.FOR_EVER;
        run(1);
        assertThat(sums).containsExactly(1.0, 2.0, 3.0, 4.0, 1.0);
        assertThat(counts().badRuns() + counts().fallbacks()).isZero();
    }

    @Test
    void tasksShareTheWorkersAndNeverEachOthersResults() {
        stage = new Stage(3);
        Task.Builder<Adder> settings =
                Adder.task(stage).placement(Placement.PARALLEL).actuate(law -> sums.add(law.sum));
        Task<Adder> ones = settings.replicas(3).build();
        Task<Adder> fives =
                settings.name("fives").replicas(2).sense(law -> law.input = 5).build();
        agent = stage.agent(ones, fives);
        stage.delays[1] = 30_000;
        for (int job = 0; job < 3; job++) {
            assertThat(List.of(agent.run(ones), agent.run(fives))).containsOnly(Verdict.DELIVERED);
        }
        assertThat(sums).containsExactly(1.0, 5.0, 2.0, 10.0, 3.0, 15.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void theJournalReplays(int replicas, @TempDir Path journal) {
        start(3, replicas, settings -> {}, builder -> builder.journal(journal));
        for (int round = 0; round < 12; round++) {
            stage.fault(round % 3, 0, Stage.STEP_NANOS);
            run(4);
            stage.delays[1] = Stage.FOR_EVER;
            run(2);
            stage.release(1);
        }
        agent.close();
        assertThat(counts().recovered()).isGreaterThan(5);
        Replay.Result replay = Replay.of(journal).law("adder", Adder::new).run();
        assertThat(replay.divergences()).isZero();
        assertThat(replay.jobs()).isEqualTo(72);
    }

    @Test
    void aLawThatWritesAStaticIsRefusedByName() {
        Task.Builder<Scribbler> settings = Task.of("scribbler", Scribbler::new).period(Stage.PERIOD);
        new Stage(2).agent(settings.placement(Placement.CROSS_CORE).build()).close();
        assertThatThrownBy(() -> new Stage(2)
                        .agent(settings.placement(Placement.PARALLEL).build()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Scribbler.scratch", "parallel", "cross-core");
    }

    @Test
    void settingsThatContradictEachOtherAreRefusedWithTheFix() {
        Task.Builder<Adder> settings = Adder.task(new Stage(1));
        assertThatThrownBy(() -> settings.replicas(4)).hasMessageContaining("2 or 3");
        assertThatThrownBy(settings.replicas(3)::build).hasMessageContaining("placement to parallel");
        assertThatThrownBy(settings.placement(Placement.PARALLEL).protection(Protection.TED)::build)
                .hasMessageContaining("use tem");
        Task<Adder> parallel = settings.protection(Protection.TEM).build();
        assertThatThrownBy(RecoveryAgent.builder().task(parallel)::start)
                .hasMessageContaining("reprise-kernel-adapter");
    }

    /** It first takes one of the JDK's singletons long after commissioning, and takes it again in each job. */
    static final class LateSorter extends Twin.Law {
        private final List<Comparator<Long>> orders = new ArrayList<>();
        private long jobs;

        @Override
        void feed(long value) {
            if (++jobs > 300) {
                orders.add(Comparator.reverseOrder());
            }
        }

        @Override
        long report() {
            return orders.size();
        }
    }

    @Test
    void aReplicaThatCatchesUpGetsTheJdksOwnSingletons() {
        Twin<LateSorter> twin =
                new Twin<>(LateSorter::new, 1, settings -> settings.placement(Placement.PARALLEL), builder -> {});
        IntStream.range(0, 305).forEach(job -> twin.run());
        twin.stage.delays[1] = Stage.FOR_EVER;
        assertThat(twin.run()).isEqualTo(Verdict.DELIVERED);
    }
}
