package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.commissioning.Factories;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a journal holds and today's code lacks is named, and the law is never run on a default in its place. */
class ChangedCodeReplayTest {
    private static final int JOBS = 20;
    private static final String SOURCE = """
            import dev.reprise.*;
            import java.util.*;
            public class Lift implements ControlLaw, java.util.function.IntConsumer {
                enum Call { STAY, UP }
                enum Door { SHUT, AJAR }
                enum Load { EMPTY, HEAVY }
                enum Gear { IDLE, FAST }
                enum Lamp { DARK, LIT }
                enum Flag { NONE, FIRE }
                record Order(Load load) {}
                static class Brake { int uses; int wear; }
                static class Trip { int floor = 1; }
                record Stop(int floor) {}
                @Input Call call = Call.values()[0];
                @Input Order order = new Order(Load.values()[0]);
                @Output long count;
                @Output Lamp lamp = Lamp.values()[0];
                Door door = Door.values()[0];
                List<Object> history = new ArrayList<>();
                Set<Flag> flags = EnumSet.noneOf(Flag.class);
                Brake brake = new Brake();
                long spare;
                public void accept(int job) {
                    call = Call.values()[job == 17 ? 1 : 0];
                    order = new Order(Load.values()[job == 18 ? 1 : 0]);
                }
                public void step(Tick tick) {
                    door = Door.values()[1];
                    lamp = Lamp.values()[tick.job() == 19 ? 1 : 0];
                    flags.add(Flag.values()[1]);
                    if (history.isEmpty()) {
                        history.addAll(List.of(Gear.values()[1], new Trip(), new Stop(1)));
                    }
                    count = ++brake.uses;
                }
            }""";

    @TempDir
    static Path directory;

    /** Without the first ten jobs, so that replay must take a snapshot. */
    private static Path secondHalf;

    private static Supplier<? extends ControlLaw> recorded;

    @BeforeAll
    static void record() throws IOException {
        Stage stage = new Stage(2);
        int[] job = {0};
        recorded = compile(SOURCE);
        Task<ControlLaw> task = Task.<ControlLaw>of("lift", recorded::get)
                .period(Stage.PERIOD)
                .sense(law -> ((IntConsumer) law).accept(job[0]))
                .build();
        try (Agent agent = Stage.assemble(stage.builder(task).journal(directory.resolve("journal")))) {
            for (; job[0] < JOBS; job[0]++) {
                assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
                // A snapshot follows the first job after a pause.
                stage.now += job[0] == JOBS / 2 - 2 ? 2_000_000_000 : 2_000_000;
            }
        }
        List<long[]> records = new ArrayList<>(Frames.read(directory.resolve("journal")));
        records.removeIf(record -> (Frames.is(RecordType.JOB, record) && record[2] < JOBS / 2)
                || (Frames.is(RecordType.STATE, record) && record[1] < JOBS / 2));
        secondHalf = Frames.write(directory.resolve("second-half"), records);
    }

    @Test
    void theRecordedCodeReplaysFromTheSnapshot() {
        assertThat(Replay.of(secondHalf).law("lift", recorded).run())
                .extracting("jobs", "skippedJobs", "divergences", "notes")
                .containsExactly(10L, 0L, 0L, List.of());
    }

    @Test
    void aConstantThatAFieldHeldIsNamed() throws IOException {
        assertSkipped(replayWith("AJAR", "OPEN"), "no constant AJAR for `door`");
    }

    @Test
    void aConstantThatAListHeldIsNamed() throws IOException {
        assertSkipped(replayWith("FAST", "SLOW"), "no constant FAST for `history[0]`");
    }

    @Test
    void aConstantThatAnEnumSetHeldIsNamed() throws IOException {
        assertSkipped(replayWith("FIRE", "SMOKE"), "no constant FIRE for `flags[0]`");
    }

    @Test
    void aClassIsNamed() throws IOException {
        assertSkipped(replayWith("Trip", "Ride"), "no class Lift$Trip");
    }

    @Test
    void aNewComponentOfARecordIsNamed() throws IOException {
        assertSkipped(replayWith("Stop(int floor)", "Stop(int level)"), "no value for the new field Lift$Stop#level");
    }

    @Test
    void aFieldIsNamedAndTheOthersAreLoaded() throws IOException {
        Replay.Result result = replayWith(" int wear;", "", "long spare;", "double spare;");
        assertThat(result).extracting("jobs", "divergences").containsExactly(10L, 0L);
        assertThat(String.join("\n", result.notes()))
                .contains("the recorded `brake.wear` is gone", "`spare` starts as 0.0 today, and started as 0.");
    }

    @Test
    void aConstantOfAPlainInputIsNamed() throws IOException {
        assertDiverges(replayWith("UP", "DOWN"), 17, "input `call` was UP");
    }

    @Test
    void aConstantInAnObjectInputIsNamed() throws IOException {
        assertDiverges(replayWith("HEAVY", "LIGHT"), 18, "no constant HEAVY for `order.load`");
    }

    @Test
    void aConstantOfAnOutputIsNamed() throws IOException {
        assertDiverges(replayWith("LIT", "RED"), 19, "`lamp` was LIT");
    }

    @Test
    void anObjectInputThatIsGoneIsNamed() throws IOException {
        Replay.Result result = replayWith("order", "request");
        assertThat(String.join("\n", result.notes())).contains("`order`");
    }

    private static void assertSkipped(Replay.Result result, String words) {
        assertThat(String.join("\n", result.notes())).contains(words);
        assertThat(result).extracting("jobs", "skippedJobs").containsExactly(0L, 10L);
    }

    private static void assertDiverges(Replay.Result result, long job, String words) {
        assertThat(result.first()).singleElement().satisfies(divergence -> {
            assertThat(divergence.job()).hasValue(job);
            assertThat(divergence.description()).contains(words);
        });
    }

    /** @param changes pairs of a text in the source and what replaces it */
    private static Replay.Result replayWith(String... changes) throws IOException {
        String source = SOURCE;
        for (int i = 0; i < changes.length; i += 2) {
            source = source.replace(changes[i], changes[i + 1]);
        }
        return Replay.of(secondHalf).law("lift", compile(source)).run();
    }

    private static Supplier<? extends ControlLaw> compile(String source) throws IOException {
        Path classes = Files.createTempDirectory(directory, "classes");
        Path file = Files.writeString(classes.resolve("Lift.java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()))
                .isZero();
        return Factories.of(Factories.lawClass(
                "Lift", new URLClassLoader(new URL[] {classes.toUri().toURL()})));
    }
}
