package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A dashboard writes static fields while the law runs. */
class TunablesTest {
    static final double[] TRIM = {0};
    static final AtomicBoolean HALVED = new AtomicBoolean();
    static double kP;
    static Gains gains;
    static Origin origin;

    @TempDir
    Path directory;

    private final Stage stage = new Stage(2);
    private final List<Double> outputs = new ArrayList<>();

    static final class Gains {
        double kI = 1;
    }

    static final class Origin {
        static final Origin ZERO = new Origin(0);

        final double x;

        Origin(double x) {
            this.x = x;
        }
    }

    enum Gear {
        LOW;

        double ratio;
    }

    public static final class Law implements ControlLaw {
        @Input(min = 0, max = 10)
        double error;

        @Output
        double volts;

        final double firstGain = kP;
        transient DoubleUnaryOperator core = DoubleUnaryOperator.identity();
        Gear gear = Gear.LOW;

        @Override
        public void step(Tick tick) {
            volts = core.applyAsDouble(
                    (kP * error + gains.kI + TRIM[0] + origin.x + firstGain) * gear.ratio / (HALVED.get() ? 2 : 1));
        }
    }

    @BeforeEach
    void asAtStart() {
        kP = 1;
        gains = new Gains();
        origin = Origin.ZERO;
        TRIM[0] = 0;
        HALVED.set(false);
        Gear.LOW.ratio = 1;
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_CORE", "CROSS_CORE", "PARALLEL"})
    void theOutputsFollowEachChangeAndTheJournalReplays(Placement placement) {
        Task<Law> task = task().placement(placement).guard(Guard.ALWAYS).build();
        try (Agent agent = new Assembly(stage.builder(task).journal(directory), stage).assemble()) {
            for (Runnable tune : tunings()) {
                tune.run();
                run(agent, task, 3);
            }
            assertThat(agent.health().degraded()).isFalse();
            assertThat(stage.story(agent)).isEmpty();
        }
        assertThat(outputs)
                .isEqualTo(Stream.of(4.0, 8.0, 9.0, 11.0, 15.0, 25.0, 50.0, 25.0)
                        .flatMap(volts -> Stream.of(volts, volts, volts))
                        .toList());

        kP = 100;
        assertThat(Replay.of(directory).run())
                .extracting("jobs", "divergences", "skippedJobs")
                .containsExactly(24L, 0L, 0L);
        assertThat(kP).isEqualTo(100);
        assertThat(gains.kI).isEqualTo(4);
        assertThat(Origin.ZERO.x).isZero();
    }

    @Test
    void aChangeBetweenTheRunsMakesThemRunAgain() {
        Task<Law> task = task().placement(Placement.SAME_CORE).build();
        Agent agent = stage.agent(task);
        agent.begin(task, Long.MAX_VALUE);
        kP = 3;

        assertThat(agent.finish(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(outputs).containsExactly(8.0);
    }

    @Test
    void theKnownAnswersTestTheCoreAgainAfterAChange() {
        boolean[] wrong = {false};
        Task<Law> task = Task.of("law", () -> {
                    Law law = new Law();
                    // Only the values of commissioning, and so of the known answers, meet this fault.
                    law.core = value -> wrong[0] && value != 8 ? value + 1 : value;
                    return law;
                })
                .period(Stage.PERIOD)
                .placement(Placement.SAME_CORE)
                .guard(Guard.ALWAYS)
                .sense(law -> law.error = 2)
                .build();
        Agent agent = stage.agent(task);
        kP = 3;
        run(agent, task, 300);
        assertThat(agent.health().task("law").failSafes()).isZero();

        wrong[0] = true;
        assertThat(agent.run(task)).isEqualTo(Verdict.FAIL_SAFE);
    }

    @Test
    void aSuccessorGetsTheTunedValues() {
        Task<Law> task = task().build();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .task(task)
                .standby(directory.resolve("pair"))
                .start()) {
            tunings().forEach(Runnable::run);
            agent.run(task);
        }
        asAtStart();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .task(task)
                .standby(directory.resolve("pair"))
                .resumeWithin(Duration.ofMinutes(1))
                .start()) {
            agent.run(task);
        }

        assertThat(outputs).containsExactly(25.0, 25.0);
        assertThat(kP).isEqualTo(3);
        assertThat(Origin.ZERO.x).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSuccessorGetsTheValueThatWasSeenLastByAnyTask(boolean fastFirst) {
        Task<Gain> fast = gain("fast");
        Task<Gain> slow = gain("slow");
        Task<?>[] tasks = fastFirst ? new Task<?>[] {fast, slow} : new Task<?>[] {slow, fast};
        inPair(tasks, agent -> {
            agent.run(slow);
            kP = 7;
            agent.run(fast);
        });
        outputs.clear();
        inPair(tasks, agent -> List.of(fast, slow).forEach(agent::run));

        assertThat(outputs).containsExactly(7.0, 7.0);
    }

    @Test
    void andOneThatWasTunedDuringAPause() {
        Task<Gain> task = gain("law");
        inPair(new Task<?>[] {task}, agent -> {
            agent.run(task);
            agent.pause(task);
            kP = 7;
            agent.run(task);
        });
        outputs.clear();
        inPair(new Task<?>[] {task}, agent -> {
            agent.resume(task);
            agent.run(task);
        });

        assertThat(outputs).containsExactly(7.0);
        assertThat(Replay.of(directory.resolve("journal")).run().divergences()).isZero();
    }

    public static final class Gain implements ControlLaw {
        @Output
        double volts;

        @Override
        public void step(Tick tick) {
            volts = kP;
        }
    }

    private Task<Gain> gain(String name) {
        return Task.of(name, Gain::new)
                .period(Duration.ofSeconds(1))
                .actuate(law -> outputs.add(law.volts))
                .build();
    }

    /** The life of one process, whose static fields are as its classes made them. */
    private void inPair(Task<?>[] tasks, Consumer<RecoveryAgent> life) {
        asAtStart();
        RecoveryAgent.Builder builder = RecoveryAgent.builder()
                .standby(directory.resolve("pair"))
                .journal(directory.resolve("journal"))
                .resumeWithin(Duration.ofMinutes(1));
        Stream.of(tasks).forEach(builder::task);
        try (RecoveryAgent agent = builder.start()) {
            life.accept(agent);
        }
    }

    @Test
    void anObjectThatEachInstanceIsGivenMayBeTuned() {
        Gains shared = new Gains();
        Task<Given> task = Task.of("law", () -> new Given(shared))
                .period(Stage.PERIOD)
                .actuate(law -> outputs.add(law.volts))
                .build();
        Agent agent = stage.agent(task);
        run(agent, task, 1);
        shared.kI = 5;
        run(agent, task, 2);

        assertThat(outputs).containsExactly(1.0, 5.0, 5.0);
    }

    static final class Given implements ControlLaw {
        @Output
        double volts;

        final Gains own;

        Given(Gains own) {
            this.own = own;
        }

        @Override
        public void step(Tick tick) {
            volts = own.kI;
        }
    }

    @Test
    void aNameThatIsOfNothingIsRefusedWithTheNearest() {
        assertThatThrownBy(
                        () -> stage.agent(task().tunable("TunablesTest.TRIMM").build()))
                .hasMessageContaining("TunablesTest.TRIMM is named tunable")
                .hasMessageContaining("did you mean TunablesTest.TRIM");
    }

    private static List<Runnable> tunings() {
        return List.of(
                () -> {},
                () -> kP = 3,
                () -> gains.kI = 2,
                () -> {
                    gains = new Gains();
                    gains.kI = 4;
                },
                () -> TRIM[0] = 4,
                () -> origin = new Origin(10),
                () -> Gear.LOW.ratio = 2,
                () -> HALVED.set(true));
    }

    private Task.Builder<Law> task() {
        return Task.of("law", Law::new)
                .period(Stage.PERIOD)
                .tunable("TunablesTest.TRIM")
                .sense(law -> law.error = 2)
                .actuate(law -> outputs.add(law.volts));
    }

    private void run(Agent agent, Task<?> task, int jobs) {
        for (int job = 0; job < jobs; job++) {
            stage.pauseUntil(stage.now + Stage.PERIOD.toNanos());
            agent.run(task);
        }
    }
}
