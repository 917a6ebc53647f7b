package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every replica reads shows in no vote, so the agent keeps a copy of its own. */
class SharedConstantsTest {
    static final double[] GAINS = {8, 0.5};
    static final Limits LIMITS = new Limits(-1e9, 1e9);
    static final double OFFSET = Double.parseDouble("1.5");
    static final Map<String, Double> SCALES = new HashMap<>(Map.of("low", 2.0));
    static final double[] LARGE = new double[20_000];
    static final Meter METER = new Meter();
    static final double[] WORKSPACE = new double[2];

    /** Runs in the middle of a step, once. */
    static final ThreadLocal<Runnable> MEANWHILE = new ThreadLocal<>();

    private final Stage stage = new Stage(2);
    private final List<Double> outputs = new ArrayList<>();
    private final List<Failure> failures = new ArrayList<>();
    private double reading = 2;

    record Limits(double least, double most) {
        Limits {
            least = Math.min(least, most);
        }
    }

    /** The law reads one field, and the program writes the other. */
    static final class Meter {
        double scale = 1;
        int readings;
    }

    enum Gear {
        LOW(3);

        final double ratio;

        Gear(double ratio) {
            this.ratio = ratio;
        }
    }

    static final class Law implements ControlLaw {
        @Input(min = 0, max = 1e6)
        double reading;

        @Output
        double power;

        Gear gear = Gear.LOW;

        @Override
        public void step(Tick tick) {
            double gain = GAINS[0];
            Runnable meanwhile = MEANWHILE.get();
            if (meanwhile != null) {
                MEANWHILE.remove();
                meanwhile.run();
            }
            if (reading == 77) {
                note(WORKSPACE, reading);
            }
            power = Math.min(
                    LIMITS.most(),
                    (gain * reading + GAINS[1] + OFFSET) * SCALES.get("low") * gear.ratio * METER.scale
                            + LARGE[19_000]);
        }

        private static void note(double[] into, double value) {
            into[0] = value;
        }
    }

    static Stream<Arguments> changes() {
        Map<String, Runnable> changes = Map.of(
                "SharedConstantsTest.GAINS", () -> GAINS[0] = 16,
                "SharedConstantsTest.SCALES", () -> SCALES.put("low", 4.0),
                "SharedConstantsTest.METER", () -> METER.scale = 2,
                "SharedConstantsTest.LIMITS", () -> RawWrites.ofRecord(LIMITS, 1e9, 3.0),
                "SharedConstantsTest.OFFSET", () -> RawWrites.ofStatic(SharedConstantsTest.class, "OFFSET", 3.0),
                "SharedConstantsTest.Gear.LOW.ratio", () -> RawWrites.ofFinal(Gear.LOW, "ratio", 6.0));
        return Stream.of(Placement.SAME_CORE, Placement.CROSS_CORE, Placement.PARALLEL)
                .flatMap(placement -> new TreeMap<>(changes)
                        .entrySet().stream()
                                .map(change -> Arguments.of(change.getKey(), placement, change.getValue())));
    }

    @AfterEach
    void putBack() {
        GAINS[0] = 8;
        WORKSPACE[0] = 0;
    }

    @ParameterizedTest(name = "{0}, {1}")
    @MethodSource("changes")
    void aChangeIsPutBackAndNamedAndTheOutputsGoOn(String name, Placement placement, Runnable change) {
        Task<Law> task = task().placement(placement).guard(Guard.ALWAYS).build();
        Agent agent = stage.agent(task);
        run(agent, task, 3);
        change.run();
        run(agent, task, 5);

        assertThat(outputs).hasSize(8).containsOnly(108.0);
        assertThat(stage.story(agent))
                .containsOnlyOnce('`' + name + "`, which the replicas share, had changed, and has been put back");
        assertThat(agent.health().degraded()).isFalse();
    }

    @Test
    void aChangeBetweenTheTwoRunsIsNoErrorOfACore() {
        Task<Law> task = task().placement(Placement.SAME_CORE).build();
        Agent agent = stage.agent(task);
        MEANWHILE.set(() -> GAINS[0] = 16);

        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(outputs).containsExactly(108.0);
    }

    @Test
    void aTaskRunsAgainIfAnotherHasPutBackWhatItHadRead() {
        Task<Law> first = task().placement(Placement.SAME_CORE)
                .protection(Protection.TED)
                .guard(Guard.NEVER)
                .build();
        Task<Law> second = first.toBuilder().name("second").build();
        Agent agent = stage.agent(first, second);
        GAINS[0] = 16;
        agent.begin(first, Long.MAX_VALUE);
        agent.run(second);

        assertThat(agent.finish(first)).isEqualTo(Verdict.DELIVERED);
        assertThat(outputs).containsExactly(108.0, 108.0);
    }

    @Test
    void aChangeThatKeepsComingBackStopsTheOutputsAndSaysHowToAllowIt() {
        Task<Law> task = task().build();
        Agent agent = stage.agent(task);
        for (int job = 0; job < 6; job++) {
            GAINS[0] = 16;
            run(agent, task, 1);
        }

        assertThat(outputs).containsExactly(108.0, 108.0);
        assertThat(failures).hasSize(4);
        assertThat(GAINS[0]).isEqualTo(16);
        assertThat(stage.story(agent))
                .containsOnlyOnce("keeps changing or cannot be put back")
                .contains(".tunable(\"SharedConstantsTest.GAINS\")");

        GAINS[0] = 8;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
    }

    @Test
    void aLargeOneIsPutBackAsSoonAsAKnownAnswerShowsIt() {
        Task<Law> task =
                task().placement(Placement.SAME_CORE).guard(Guard.ALWAYS).build();
        Agent agent = stage.agent(task);
        LARGE[19_000] = 1;
        run(agent, task, 2);

        assertThat(outputs).containsExactly(108.0, 108.0);
        assertThat(LARGE[19_000]).isZero();
    }

    @Test
    void aLargeOneThatNoJobReadsIsPutBackInItsTurn() {
        Task<Law> task = task().build();
        Agent agent = stage.agent(task);
        LARGE[18_000] = 1;
        run(agent, task, LARGE.length / 128 + 2);

        assertThat(LARGE[18_000]).isZero();
    }

    @Test
    void whatTheLawDoesNotReadIsLeftToTheProgram() {
        Task<Law> task = task().build();
        Agent agent = stage.agent(task);
        METER.readings = 5;
        METER.scale = 2;
        run(agent, task, 1);

        assertThat(METER.readings).isEqualTo(5);
        assertThat(outputs).containsExactly(108.0);
    }

    @Test
    void aBufferThatTheLawWritesOnlyRarelyCostsNoOutput() {
        Task<Law> task = task().placement(Placement.SAME_CORE).build();
        Agent agent = stage.agent(task);
        reading = 77;
        run(agent, task, 5);

        assertThat(outputs).hasSize(5);
        assertThat(stage.story(agent)).containsOnlyOnce("the law writes `SharedConstantsTest.WORKSPACE`");
    }

    private Task.Builder<Law> task() {
        return Task.of("law", Law::new)
                .period(Stage.PERIOD)
                .sense(law -> law.reading = reading)
                .actuate(law -> outputs.add(law.power))
                .failSafe((law, failure) -> failures.add(failure));
    }

    private void run(Agent agent, Task<?> task, int jobs) {
        for (int job = 0; job < jobs; job++) {
            stage.pauseUntil(stage.now + Stage.PERIOD.toNanos());
            agent.run(task);
        }
    }
}
