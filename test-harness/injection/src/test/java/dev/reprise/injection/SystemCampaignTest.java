package dev.reprise.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.ControlLaw;
import dev.reprise.Guard;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.injection.internal.campaign.Lab;
import dev.reprise.injection.internal.model.FaultModel;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.injection.internal.model.SetupBuilder;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.model.TrialResult;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.system.TaskSystem;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Planner;
import dev.reprise.kernel.plan.Timing;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SystemCampaignTest {
    private static final Lab LAB = new Lab();

    /** It has no constructor without arguments. */
    static final class Lag implements ControlLaw {
        private final double gain;

        @Input(min = -2, max = 2)
        double in;

        @Output
        double out;

        Lag(double gain) {
            this.gain = gain;
        }

        @Override
        public void step(Tick tick) {
            out += gain * (in - out);
        }
    }

    /** Two lags of different gains and rates. The consumer comes first, so that only the plan can put them in order. */
    static class Chain implements TaskSystem {
        @Override
        public List<Task<?>> tasks(long seed) {
            SplittableRandom noise = new SplittableRandom(seed);
            Task<Lag> slow = Task.of("slow", () -> new Lag(0.3))
                    .period(Duration.ofMillis(2))
                    .hangTimeout(Duration.ofMillis(10))
                    .sense(law -> law.in = noise.nextDouble())
                    .build();
            Task<Lag> fast = Task.of("fast", () -> new Lag(0.7))
                    .period(Duration.ofMillis(1))
                    .hangTimeout(Duration.ofMillis(10))
                    .inputFrom(slow, Duration.ofMillis(2), this::copy)
                    .build();
            return List.of(fast, slow);
        }

        void copy(Lag from, Lag to) {
            to.in = from.out;
        }
    }

    @AfterAll
    static void close() {
        LAB.close();
    }

    private static Setup setup(FaultModel.Kind kind, Consumer<Task.Builder<ControlLaw>> settings) {
        return builder(kind).eachTask(settings).build();
    }

    private static SetupBuilder<ControlLaw> builder(FaultModel.Kind kind) {
        return SetupBuilder.ofSystem(Chain.class)
                .fault(FaultModel.of(kind))
                .cores(3)
                .jobs(6);
    }

    private static List<TrialResult> trials(Setup setup, int count) {
        return LongStream.range(0, count)
                .mapToObj(trial -> LAB.runOne(setup, trial, null))
                .toList();
    }

    @Test
    void eachTaskIsJudgedAndTheStoryNamesIt() {
        List<String> lines =
                trials(setup(FaultModel.Kind.PERMANENT, task -> task.protection(Protection.NONE)), 40).stream()
                        .flatMap(trial -> trial.story().stream())
                        .toList();
        assertThat(lines)
                .anyMatch(line -> line.matches(".*fast job \\d+ delivered a wrong output: `out` is .*"))
                .anyMatch(line -> line.matches(".*slow job \\d+ delivered a wrong output: `out` is .*"));
    }

    @Test
    void acrossCoresNoKindOfFaultGetsThroughAndEachHasAnEffect() {
        for (Placement placement : List.of(Placement.CROSS_CORE, Placement.PARALLEL)) {
            for (FaultModel.Kind kind :
                    List.of(FaultModel.Kind.PERMANENT, FaultModel.Kind.MEMORY, FaultModel.Kind.HANG)) {
                assertThat(trials(setup(kind, task -> task.placement(placement)), 30))
                        .as("%s, %s", placement, kind)
                        .noneMatch(trial -> trial.outcome() == TrialOutcome.WRONG_OUTPUT)
                        .anyMatch(trial -> trial.outcome() != TrialOutcome.NO_EFFECT);
            }
        }
    }

    @Test
    void aHangWhileAnotherJobIsBetweenItsReplicasLeavesNoJobWithoutAVerdict() {
        assertThat(trials(setup(FaultModel.Kind.HANG, task -> task.placement(Placement.SAME_CORE)), 30))
                .allMatch(trial -> trial.outcome() == TrialOutcome.FAIL_SAFE && trial.hung());
    }

    @Test
    void anAimedFaultMeetsAJobFarMoreOften() {
        long[] met = new long[2];
        for (int aimed = 0; aimed < 2; aimed++) {
            FaultModel brief =
                    new FaultModel(FaultModel.Kind.TRANSIENT, 1, 2_000, 1_000, null, Effect.FLIPPED, aimed == 1);
            met[aimed] = trials(
                            builder(FaultModel.Kind.TRANSIENT)
                                    .eachTask(task ->
                                            task.placement(Placement.SAME_CORE).guard(Guard.ON_ERROR))
                                    .fault(brief)
                                    .build(),
                            60)
                    .stream()
                    .filter(trial -> trial.outcome() != TrialOutcome.NO_EFFECT)
                    .count();
        }
        assertThat(met[1]).isGreaterThan(5 + 3 * met[0]);
    }

    @Test
    void aTrialIsTheSameAloneAndItsJournalReplaysWhole(@TempDir Path journal) {
        Setup setup = builder(FaultModel.Kind.PERMANENT)
                .eachTask(task -> task.placement(Placement.CROSS_CORE))
                .idleTests(true)
                .build();
        TrialResult among = trials(setup, 20).stream()
                .filter(trial -> trial.outcome() == TrialOutcome.RECOVERED)
                .findFirst()
                .orElseThrow();
        TrialResult alone = LAB.runOne(setup, among.trial(), journal);
        assertThat(alone).usingRecursiveComparison().ignoringFields("story").isEqualTo(among);
        assertThat(alone.story()).endsWith(among.story().toArray(String[]::new));
        assertThat(alone.story().get(0)).contains("fast runs on two cores in turn", "not covered");
        Replay.Result replay = Replay.of(journal)
                .law("slow", () -> new Lag(0.3))
                .law("fast", () -> new Lag(0.7))
                .run();
        assertThat(replay.jobs()).isGreaterThanOrEqualTo(3 * 9);
        assertThat(replay.decisions()).isPositive();
        assertThat(replay.divergences() + replay.gaps() + replay.skippedJobs()).isZero();
    }

    @Test
    void theAgentItselfCanBeStruck() {
        assertThat(trials(builder(FaultModel.Kind.PERMANENT).agentToo(true).build(), 10))
                .anyMatch(trial -> trial.outcome() != TrialOutcome.NO_EFFECT);
    }

    /** Its plan knows nothing of the link, and starts the consumer first. */
    static final class Unordered extends Chain {
        @Override
        public Optional<Plan> plan(List<Task<?>> tasks) {
            Planner planner = new Planner();
            tasks.forEach(task -> planner.task(Timing.of(task.name(), task.period(), Duration.ofNanos(100_000))));
            return Optional.of(planner.plan());
        }
    }

    static final class Cramped extends Chain {
        @Override
        public Optional<Plan> plan(List<Task<?>> tasks) {
            Planner planner = new Planner();
            tasks.forEach(task -> planner.task(Timing.of(task, Duration.ofNanos(5))));
            return Optional.of(planner.plan());
        }
    }

    static final class Throwing extends Chain {
        @Override
        void copy(Lag from, Lag to) {
            throw new IllegalStateException("no");
        }
    }

    static final class Fickle extends Chain {
        @Override
        public List<Task<?>> tasks(long seed) {
            return super.tasks(seed).subList(seed == 0 ? 0 : 1, 2);
        }
    }

    @Test
    void aSystemThatWouldTestNothingIsRefusedWithTheFix() {
        assertThatThrownBy(() -> firstTrialOf(Unordered.class))
                .hasMessageContaining(
                        "fast job 0 failed safe before any fault, because its input from slow was stale; lengthen");
        assertThatThrownBy(() -> firstTrialOf(Cramped.class)).hasMessageContaining("but the plan allows it 5 ns");
        assertThatThrownBy(() -> firstTrialOf(Throwing.class)).hasMessageContaining("copy from slow for fast threw");
        assertThatThrownBy(() -> firstTrialOf(Fickle.class))
                .hasMessageContaining("and then [slow]; give the same tasks");
        assertThatThrownBy(() -> Campaign.ofSystem(Chain.class).plant(seed -> law -> {}))
                .hasMessageContaining("is a system");
    }

    private static void firstTrialOf(Class<? extends TaskSystem> system) {
        LAB.runOne(SetupBuilder.ofSystem(system).build(), 0, null);
    }
}
