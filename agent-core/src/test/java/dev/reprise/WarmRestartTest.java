package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.state.commissioning.Factories;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Agents that follow each other in one standby directory, in virtual time. */
class WarmRestartTest {
    @TempDir
    Path directory;

    private final Stage stage = new Stage(3);
    private final List<Double> sums = new ArrayList<>();
    private final Task<Adder> adder =
            Adder.task(stage).actuate(law -> sums.add(law.sum)).build();

    static final class Timer implements ControlLaw {
        @Output
        long job;

        @Output
        long time;

        @Output
        long elapsed;

        @Override
        public void step(Tick tick) {
            job = tick.job();
            time = tick.timeNanos();
            elapsed = tick.elapsedNanos();
        }
    }

    private Agent start(AgentBuilder builder) {
        stage.incidents.clear();
        Agent agent = Stage.assemble(builder.standby(directory.resolve("made")));
        agent.services().poll();
        return agent;
    }

    private String runAdder(int jobs, AgentBuilder builder, Task<?> task) {
        try (Agent agent = start(builder)) {
            IntStream.range(0, jobs).forEach(job -> agent.run(task));
            return stage.story(agent);
        }
    }

    private String runAdder(int jobs) {
        return runAdder(jobs, stage.builder(adder), adder);
    }

    @Test
    void aLoneProcessGoesOnWhereTheLastOneEnded() {
        assertThat(runAdder(2)).isEmpty();
        assertThat(runAdder(0)).contains("this process resumed");
        assertThat(stage.incidents).extracting(Incident::kind).containsExactly(Incident.Kind.TAKEOVER);
        runAdder(2);
        assertThat(sums).containsExactly(1.0, 2.0, 3.0, 4.0);
    }

    @Test
    void jobNumbersAndTimeGoOnAcrossAFailSafe() {
        List<Long> shown = new ArrayList<>();
        boolean[] broken = {false};
        Task<Timer> timer = Task.of("timer", Timer::new)
                .period(Stage.PERIOD)
                .sense(law -> assertThat(broken[0]).isFalse())
                .failSafe((law, failure) -> shown.add(law.job))
                .build();
        long lastTime;
        try (Agent agent = start(stage.builder(timer))) {
            stage.now += 3_600_000_000_000L;
            agent.run(timer);
            agent.run(timer);
            lastTime = agent.outputs(timer).law().time;
            broken[0] = true;
            agent.run(timer);
        }
        try (Agent agent = start(stage.builder(timer))) {
            agent.run(timer);
            broken[0] = false;
            agent.run(timer);
            Timer last = agent.outputs(timer).law();
            assertThat(shown).as("the fail-safe sees the last verified outputs").containsExactly(1L, 1L);
            assertThat(last.job).isEqualTo(4);
            assertThat(last.time).isBetween(lastTime + 1, lastTime + 10_000_000_000L);
            assertThat(last.elapsed).isEqualTo(last.time - lastTime);
        }
    }

    @Test
    void stateOfEveryShapeGoesOn() {
        goesOnAsATwin(Hoard::new, Hoard::stimulate, law -> law.force + law.aim.x(), 21);
        goesOnAsATwin(Menagerie::new, Menagerie::stimulate, law -> law.result[0] + law.result[1], 7);
    }

    @Test
    void soDoesATableThatHasBecomeState() {
        goesOnAsATwin(Late::new, (law, job) -> {}, law -> law.value, 400);
    }

    /** Commissioning never sees it write its table. */
    static final class Late implements ControlLaw {
        @Output
        double value;

        private final double[] table = new double[4_096];

        @Override
        public void step(Tick tick) {
            table[9] += tick.job() == 300 ? 1 : 0;
            value += table[9];
        }
    }

    private <L extends ControlLaw> void goesOnAsATwin(
            Supplier<L> factory, ObjIntConsumer<L> sense, ToDoubleFunction<L> output, int jobsEach) {
        L twin = factory.get();
        int[] job = {0};
        double[] delivered = {0};
        Task<L> task = Task.of("law", factory)
                .period(Stage.PERIOD)
                .sense(law -> sense.accept(law, job[0]))
                .actuate(law -> delivered[0] = output.applyAsDouble(law))
                .build();
        for (int process = 0; process < 3; process++) {
            try (Agent agent = start(stage.builder(task))) {
                for (int i = 0; i < jobsEach; i++, job[0]++) {
                    assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                    sense.accept(twin, job[0]);
                    twin.step(Tick.of(job[0], 0, Stage.PERIOD));
                    assertThat(delivered[0]).as("job %d", job[0]).isEqualTo(output.applyAsDouble(twin));
                }
            }
        }
    }

    @Test
    void aChangeToAnyClassThatTheStepCallsIsNamed() throws Exception {
        String story = "";
        for (int gain = 2; gain <= 3; gain++) {
            Path source = Files.writeString(
                    Files.createDirectory(directory.resolve("gain" + gain)).resolve("Law.java"),
                    "public class Law implements dev.reprise.ControlLaw { @dev.reprise.Output double out;"
                            + " public void step(dev.reprise.Tick tick) { out += Gains.gain(); } }"
                            + " class Gains { static double gain() { return " + gain + "; } }");
            ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString());
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {source.getParent().toUri().toURL()})) {
                Task<?> task = Task.of("law", Factories.of(Factories.lawClass("Law", loader)))
                        .period(Stage.PERIOD)
                        .build();
                story = runAdder(1, stage.builder(task), task);
            }
        }
        assertThat(story).contains("starts anew", "the hash of the code of Gains is");
    }

    @Test
    void theQuarantineAndTheEstimatesGoOn() {
        Health before;
        try (Agent agent = start(stage.builder(adder))) {
            agent.run(adder);
            stage.fault(0, Stage.STEP_NANOS / 2, Long.MAX_VALUE / 2);
            agent.run(adder);
            agent.idle(stage.now + 100_000_000);
            before = agent.health();
            stage.fault(0, 0, 0);
        }
        assertThat(before.core(0).state()).isEqualTo(Health.CoreState.QUARANTINED);
        try (Agent agent = start(stage.builder(adder))) {
            assertThat(agent.health().core(0).state()).isEqualTo(Health.CoreState.QUARANTINED);
            assertThat(agent.health().core(0).estimates())
                    .isEqualTo(before.core(0).estimates())
                    .isNotEqualTo(FaultProfile.DEFAULT);
        }
    }

    @Test
    void stateThatIsTooOldIsLeftAndNeverComesBack() {
        runAdder(2);
        assertThat(runAdder(0, stage.builder(adder).resumeWithin(Duration.ZERO), adder))
                .containsPattern("adder: it starts anew, because its state is .* old, and resume-within is 0");
        runAdder(1);
        assertThat(sums).containsExactly(1.0, 2.0, 1.0);
    }

    @Test
    void stateOfOtherTasksIsLeft() {
        runAdder(2);
        Task<Adder> slower = adder.toBuilder().period(Duration.ofMillis(5)).build();
        assertThat(runAdder(1, stage.builder(slower), slower))
                .contains("starts anew", "the period of task adder is 5ms here and 2ms there");
        Task<Adder> other = Adder.task(stage, 2, -1)
                .period(Duration.ofMillis(5))
                .actuate(adder.actuate())
                .build();
        assertThat(runAdder(1, stage.builder(other), other))
                .contains("the initial `steps` of task adder is 2 here and 1 there");
        assertThat(sums).containsExactly(1.0, 2.0, 1.0, 2.0);
    }

    @Test
    void damageToAnyWordOfTheFileIsNeverDelivered() throws IOException {
        Task<Adder> small = adder.toBuilder().stateLimit(1024).build();
        runAdder(3, stage.builder(small), small);
        Path file = directory.resolve("made/state");
        byte[] sound = Files.readAllBytes(file);
        Assembly assembly =
                new Assembly(stage.builder(small).standby(file.getParent()).resumeWithin(Duration.ofHours(1)));
        Preparation preparation = assembly.commission(new NativeUnits(), Task::factory);
        int[] used = IntStream.range(0, sound.length / 8)
                .filter(word -> ByteBuffer.wrap(sound).getLong(8 * word) != 0)
                .toArray();
        Set<String> stories = new TreeSet<>();
        for (int i = 0; i < used.length; i += Integer.getInteger("reprise.fuzz", 1) > 1 ? 1 : 5) {
            byte[] damaged = sound.clone();
            damaged[8 * used[i] + i % 8] ^= (byte) (1 << i % 7);
            Files.delete(file);
            Files.write(file, damaged);
            sums.clear();
            stage.incidents.clear();
            try (Agent agent = assembly.assemble(preparation)) {
                String story = stage.story(agent);
                agent.run(small);
                assertThat(sums)
                        .as("word %d: %s", used[i], story)
                        .containsExactly(story.contains("starts anew") ? 1.0 : 4.0);
                stories.add(story);
            }
        }
        assertThat(String.join("\n", stories))
                .contains("has a damaged header", "its part of the state file is damaged", "resumed");
    }

    @Test
    void oneProcessCannotBeBothOfAPair() {
        try (Agent first = start(stage.builder(adder))) {
            assertThatThrownBy(() -> start(stage.builder(adder)))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("another agent in this process");
            assertThat(first.run(adder)).isEqualTo(Verdict.DELIVERED);
        }
    }

    @Test
    void settingsThatCannotWorkAreRefused() throws IOException {
        Task<Adder> slow = adder.toBuilder().period(Duration.ofSeconds(1)).build();
        assertThatThrownBy(() -> start(stage.builder(slow).takeoverAfter(Duration.ofMillis(500))))
                .hasMessageContaining("takeover-after is within its shortest period");
        Files.createFile(directory.resolve("made"));
        assertThatThrownBy(() -> start(stage.builder(adder))).hasMessageContaining("made cannot be used");
    }

    @Test
    void aCallbackThatThrowsAtTheStartLeavesTheDirectoryFree() {
        assertThatThrownBy(() -> stage.builder(adder)
                        .standby(directory.resolve("made"))
                        .onActive(() -> {
                            throw Adder.BUG;
                        })
                        .start())
                .isSameAs(Adder.BUG);
        runAdder(1);
        assertThat(sums).containsExactly(1.0);
    }

    @Test
    void anAgentRunsNoJobOnceThePairsFileNamesAnother() throws IOException {
        try (Agent agent = start(stage.builder(adder));
                RandomAccessFile pair =
                        new RandomAccessFile(directory.resolve("made/pair").toFile(), "rw")) {
            pair.seek(8);
            pair.writeLong(1);
            assertThat(agent.run(adder)).isEqualTo(Verdict.SKIPPED);
        }
    }

    @Test
    void eachTaskGoesByItsOwnAge() throws InterruptedException {
        Task<Adder> busy =
                adder.toBuilder().name("busy").period(Duration.ofDays(1)).build();
        try (Agent agent = start(stage.builder(adder, busy))) {
            agent.run(adder);
            Thread.sleep(10);
            agent.run(busy);
        }
        try (Agent agent = start(stage.builder(adder, busy).resumeWithin(Duration.ofMillis(5)))) {
            agent.run(adder);
            agent.run(busy);
        }
        assertThat(sums).as("the second's next job was not yet due").containsExactly(1.0, 1.0, 1.0, 2.0);
    }
}
