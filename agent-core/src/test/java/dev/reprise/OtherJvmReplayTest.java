package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** JDK 19 changed the capacity of a hash map that is made as a copy. */
class OtherJvmReplayTest {
    @TempDir
    Path directory;

    static final class Copying implements ControlLaw {
        @Output
        double out;

        private final transient int capacity;
        private final transient int drift;
        private Map<Integer, Double> last = new HashMap<>();

        Copying(int capacity, int drift) {
            this.capacity = capacity;
            this.drift = drift;
        }

        @Override
        public void step(Tick tick) {
            out = last.getOrDefault(0, 0.0) + 1;
            last = new HashMap<>(capacity);
            last.put(0, out);
            last.put(1, (double) drift);
        }
    }

    @Test
    void aCapacityIsNoDivergenceButAValueStillIs() throws IOException {
        Stage stage = new Stage(1);
        Task<Copying> task =
                Task.of("law", () -> new Copying(32, 0)).period(Stage.PERIOD).build();
        Path journal = directory.resolve("here");
        try (Agent agent = Stage.assemble(stage.builder(task).journal(journal))) {
            IntStream.range(0, 20).forEach(job -> agent.run(task));
        }
        List<long[]> records = new ArrayList<>(Frames.read(journal));
        RecordWriter name = new RecordWriter(16).text(RunHeader.thisJvm());
        int at = Collections.indexOfSubList(
                Arrays.stream(records.get(0)).boxed().toList(),
                Arrays.stream(name.words(), 0, name.length()).boxed().toList());
        records.get(0)[at + 1] ^= 1;
        Path foreign = Frames.write(directory.resolve("segment-000001"), records);

        assertThat(divergences(foreign, 64, 0)).isZero();
        assertThat(divergences(foreign, 64, 1)).isOne();
        assertThat(divergences(journal, 64, 0)).as("on the same JVM").isOne();
    }

    private static long divergences(Path journal, int capacity, int drift) {
        return Replay.of(journal)
                .law("law", () -> new Copying(capacity, drift))
                .run()
                .divergences();
    }
}
