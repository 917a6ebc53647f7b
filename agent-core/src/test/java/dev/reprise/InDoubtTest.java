package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.host.Host;
import dev.reprise.internal.runtime.Agent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A check that has failed, or has not run, lets no output out. One that the user's own code makes fail costs no core. */
class InDoubtTest {
    private final Stage stage = new Stage(2);
    private final double[] dashboard = {2};
    private final List<Double> delivered = new ArrayList<>();
    private final List<Failure.Cause> causes = new ArrayList<>();

    static final class Tuned implements ControlLaw {
        @Input(min = 1, max = 2)
        double error = 1;

        @Output
        double force;

        private final transient double[] gain;
        private final transient Stage stage;

        Tuned(double[] gain, Stage stage) {
            this.gain = gain;
            this.stage = stage;
        }

        @Override
        public void step(Tick tick) {
            force = gain[0] * error + (stage.step() ? 1_000 : 0);
        }
    }

    private Task.Builder<Tuned> task() {
        return Task.of("tuned", () -> new Tuned(dashboard, stage))
                .period(Stage.PERIOD)
                .actuate(law -> delivered.add(law.force))
                .failSafe((law, failure) -> causes.add(failure.cause()));
    }

    private void loop(Agent agent, Task<?> task) {
        for (int job = 0; job < 20; job++) {
            agent.run(task);
            agent.idle(stage.now + 5_000_000);
        }
    }

    private void blamesNoCore(Agent agent) {
        assertThat(agent.health().cores())
                .as(stage.story(agent))
                .allMatch(core -> core.state() == Health.CoreState.HEALTHY && core.faultsLearned() == 0);
        assertThat(agent.health().degraded()).isTrue();
    }

    static Stream<Arguments> guardsInEveryJob() {
        return Stream.of(Placement.SAME_CORE, Placement.CROSS_CORE, Placement.PARALLEL)
                .flatMap(placement -> Stream.of(Arguments.of(placement, false), Arguments.of(placement, true)));
    }

    @ParameterizedTest
    @MethodSource("guardsInEveryJob")
    void aLawThatTwoCoresNoLongerRepeatGivesNoOutputUntilTheyDo(Placement placement, boolean screens) {
        Task.Builder<Tuned> settings = task().placement(placement).guard(Guard.ALWAYS);
        Task<Tuned> task = (screens ? settings.guardActivation(0.01) : settings).build();
        Agent agent = stage.agent(task);
        loop(agent, task);
        dashboard[0] = 3;
        loop(agent, task);

        blamesNoCore(agent);
        assertThat(causes).hasSize(20).endsWith(Failure.Cause.SOFTWARE);
        assertThat(stage.story(agent))
                .containsOnlyOnce("tuned: each core that has tried a recorded job gets it wrong alike")
                .contains("should be an @Input");

        dashboard[0] = 2;
        loop(agent, task);
        assertThat(delivered).hasSize(40).containsOnly(2.0);
        assertThat(agent.health().degraded()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "SAME_CORE, 2000, 0",
        "CROSS_CORE, 2000, 0",
        "PARALLEL, 2000, 0",
        "PARALLEL, 1320, 0",
        "PARALLEL, 800, 1"
    })
    void theGuardThatIsSizedByTimeStopsItAfterOneOutputAtMost(Placement placement, long deadlineMicros, int wrong) {
        Task<Tuned> task = task().placement(placement)
                .deadline(Duration.ofNanos(1_000 * deadlineMicros))
                .guard(Guard.AUTO)
                .build();
        Agent agent = stage.agent(task);
        loop(agent, task);
        dashboard[0] = 3;
        loop(agent, task);

        blamesNoCore(agent);
        assertThat(delivered).filteredOn(force -> force != 2).hasSize(wrong);
    }

    @Test
    void andAfterNoneWhereItIsSlightBesideTheDeadline() {
        Task<Tuned> task = task().period(Duration.ofMillis(20))
                .placement(Placement.PARALLEL)
                .guard(Guard.AUTO)
                .build();
        Agent agent = stage.agent(task);
        loop(agent, task);
        dashboard[0] = 3;
        loop(agent, task);
        assertThat(delivered).hasSize(20).containsOnly(2.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aTestTaskThatNoCorePassesStopsTheOutputsUntilItPasses(int cores) {
        Stage machine = new Stage(cores);
        boolean[] sound = {false};
        Task<Adder> task = Adder.task(machine).placement(Placement.SAME_CORE).build();
        Agent agent = Stage.assemble(machine.builder(task)
                .testTask(() -> sound[0], Duration.ofNanos(1_000))
                .diagnosisTime(Duration.ofNanos(1_000)));
        agent.run(task);
        agent.idle(machine.now + 5_000_000);
        agent.idle(machine.now + 5_000_000);

        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(machine.story(agent)).contains("a test task fails, and no core has passed it since");
        assertThat(agent.health().cores())
                .map(Health.CoreHealth::state)
                .containsOnly(cores == 1 ? Health.CoreState.FAULTY : Health.CoreState.HEALTHY);
        sound[0] = true;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
    }

    @Test
    void aGuardWithNoTimeForItStillStopsALastingFault() {
        Stage one = new Stage(1);
        Task<Adder> task = Adder.task(one).guard(Guard.ALWAYS).build();
        Agent agent = one.agent(task);
        assertThat(agent.run(task, one.now + 3 * Stage.STEP_NANOS)).isEqualTo(Verdict.DELIVERED);
        assertThat(agent.health().task("adder").late()).isOne();
        one.fault(0, 0, Stage.FOR_EVER);
        assertThat(agent.run(task, one.now + 3 * Stage.STEP_NANOS)).isEqualTo(Verdict.FAIL_SAFE);
    }

    @Test
    void knownAnswersThatAnotherThreadHasDoNotCountAsPassed() {
        Stage one = new Stage(1);
        Task<Adder> task = Adder.task(one)
                .guard(Guard.ALWAYS)
                .failSafe((law, failure) -> causes.add(failure.cause()))
                .build();
        List<Runnable> duringTest = new ArrayList<>();
        Agent agent = Stage.assemble(one.builder(task)
                .testTask(
                        () -> {
                            duringTest.forEach(Runnable::run);
                            duringTest.clear();
                            return true;
                        },
                        Duration.ofNanos(1_000)));
        agent.idle(one.now);
        one.fault(0, 0, Stage.FOR_EVER);
        agent.run(task);
        one.fault(-1, 0, 0);
        // Diagnosis has the known answers while it runs the test task.
        duringTest.add(() -> CompletableFuture.runAsync(() -> agent.run(task)).join());
        agent.idle(one.now + 5_000_000);
        agent.run(task);

        assertThat(causes).containsExactly(Failure.Cause.HARDWARE, Failure.Cause.UNCONFIRMED);
        assertThat(agent.health().task("adder").delivered()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTaskThatAPlanPutsOnOneCoreIsGuardedThere(boolean replicated) {
        Task<Tuned> task =
                task().placement(Placement.CROSS_CORE).guard(Guard.ON_ERROR).build();
        Agent agent = stage.agent(task);
        Host.of(agent)
                .assignment(task, 0, 0, Placement.SAME_CORE, replicated, "on one core")
                .run();
        agent.run(task);
        stage.fault(0, 0, Stage.FOR_EVER);
        loop(agent, task);
        assertThat(delivered).hasSizeGreaterThan(10).containsOnly(2.0);
    }

    @Test
    void aThreadMayRunATaskWhileItsLastThreadScreensForIt() {
        Task<Tuned> task = task().guardActivation(0.001).build();
        List<Verdict> verdicts = new ArrayList<>();
        AtomicReference<Runnable> atNextLook = new AtomicReference<>();
        Platform machine = new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public long nanoTime() {
                if (StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getMethodName().equals("passesAhead")))) {
                    Optional.ofNullable(atNextLook.getAndSet(null)).ifPresent(Runnable::run);
                }
                return stage.nanoTime();
            }
        };
        Agent agent = Stage.assemble(stage.builder(task).platform(machine));
        agent.run(task);
        atNextLook.set(() -> verdicts.add(
                CompletableFuture.supplyAsync(() -> agent.run(task)).join()));
        agent.idle(stage.now + 5_000_000);
        assertThat(verdicts).containsExactly(Verdict.DELIVERED);
    }

    @Test
    void anAnswerThatOnlyOneCoreGetsWrongStillCondemnsIt() {
        Task<Tuned> task =
                task().placement(Placement.SAME_CORE).guard(Guard.ALWAYS).build();
        Agent agent = stage.agent(task);
        stage.fault(0, 0, Long.MAX_VALUE / 4);
        loop(agent, task);
        assertThat(agent.health().core(0).state()).isEqualTo(Health.CoreState.QUARANTINED);
        assertThat(stage.story(agent)).doesNotContain("known answer");
        assertThat(delivered).isNotEmpty().containsOnly(2.0);
    }

    @Test
    void withOneCoreTheTaskFailsSafeAndThatCoreIsNotBlamed() {
        Stage one = new Stage(1);
        List<String> failures = new ArrayList<>();
        Task<Tuned> task = Task.of("tuned", () -> new Tuned(dashboard, one))
                .period(Stage.PERIOD)
                .guard(Guard.ALWAYS)
                .failSafe((law, failure) -> failures.add(failure.toString()))
                .build();
        Agent agent = one.agent(task);
        dashboard[0] = 3;
        agent.run(task);
        agent.idle(one.now + 50_000_000);
        agent.run(task);
        assertThat(failures).containsExactly("tuned job 0: hardware, 1 in a row", "tuned job 1: software, 2 in a row");
        assertThat(agent.health().core(0).state()).as(one.story(agent)).isEqualTo(Health.CoreState.HEALTHY);
    }

    @Test
    void aResultFromBeforeTheLawWasCuredDoesNotLeave() {
        Task<Tuned> task = task().placement(Placement.SAME_CORE)
                .guard(Guard.ALWAYS)
                .actuate(law -> delivered.add(law.force))
                .build();
        Agent agent = stage.agent(task);
        dashboard[0] = 3;
        loop(agent, task);
        agent.begin(task, Long.MAX_VALUE);
        dashboard[0] = 2;

        assertThat(agent.finish(task)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(delivered).containsExactly(2.0);
    }
}
