package dev.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.Tick;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code export --format wpilog}, of a journal with two runs whose task has one name and two laws. */
class WpilogTest {
    private static final Map<String, Entry> ENTRIES = new HashMap<>();

    @TempDir
    static Path directory;

    private static int lastRecordBytes;

    private record Entry(String type, String metadata, List<Long> micros, List<Object> values) {}

    record Point(float x, String label) {}

    enum Mode {
        IDLE,
        TRACK
    }

    static final class Counter implements ControlLaw {
        @Input(unit = "m")
        List<Point> seen = List.of();

        @Input(min = 0, max = 9, allowNaN = true)
        double range;

        @Output
        short count;

        @Output
        Mode mode = Mode.IDLE;

        @Override
        public void step(Tick tick) {
            count = (short) -seen.size();
            mode = seen.isEmpty() ? Mode.IDLE : Mode.TRACK;
        }
    }

    static final class Rewritten implements ControlLaw {
        @Output
        boolean count;

        @Override
        public void step(Tick tick) {
            count = true;
        }
    }

    @BeforeAll
    static void export() throws IOException {
        int[] job = {0};
        Task<Counter> counter = Task.of("eye", Counter::new)
                .period(Duration.ofSeconds(10))
                .sense(law -> {
                    law.seen = job[0] % 2 == 0 ? List.of(new Point(0.1f, "cône, \"A\"")) : List.of();
                    law.range = new double[] {1.5, Double.NaN, 2, 99}[job[0]++];
                })
                .build();
        run(counter, 4);
        run(Task.of("eye", Rewritten::new).period(Duration.ofSeconds(10)).build(), 1);
        Path file = directory.resolve("run.wpilog");
        Run.json("export", directory.resolve("journal"), "--format", "wpilog", "--out", file);
        read(ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN));
    }

    @Test
    void eachSignalKeepsItsTypeItsValuesAndItsUnit() {
        assertThat(values("/eye/Signals/range")).containsExactly(1.5, Double.NaN, 2.0, 99.0);
        assertThat(values("/eye/Signals/count")).containsExactly(-1L, 0L, -1L, -1L);
        assertThat(values("/eye/Signals/mode")).containsExactly("TRACK", "IDLE", "TRACK", "TRACK");
        assertThat(values("/eye/Signals/seen/0/x")).containsExactly(0.1f, 0.1f);
        assertThat(values("/eye/Signals/seen/0/label")).containsOnly("cône, \"A\"");
        assertThat(ENTRIES.get("/eye/Signals/seen/0/x").metadata).isEqualTo("{\"unit\":\"m\"}");
    }

    @Test
    void anElementThatLeavesItsListIsMarkedAbsent() {
        Entry present = ENTRIES.get("/eye/Present/seen/0/x");
        assertThat(present.values).containsExactly(true, false, true, false);
        assertThat(present.micros).isEqualTo(ENTRIES.get("/eye/Job").micros.subList(0, 4));
    }

    @Test
    void aSignalWhoseTypeChangesGetsASecondEntry() {
        assertThat(values("/eye/Signals/count (2)")).containsExactly(true);
    }

    @Test
    void runsFollowOneAnotherWithTheirVerdictsAndIncidents() {
        assertThat(values("/Reprise/Run")).containsExactly(1L, 2L);
        assertThat(values("/eye/Job")).containsExactly(0L, 1L, 2L, 3L, 0L);
        assertThat(ENTRIES.get("/eye/Job").micros).isSorted();
        assertThat(values("/eye/Verdict"))
                .containsExactly("delivered", "delivered", "delivered", "fail-safe", "delivered");
        assertThat(values("/Reprise/Incident")).singleElement().asString().contains("range");
    }

    @Test
    void theLastRecordIsLongEnoughForWpilibsIterator() {
        assertThat(lastRecordBytes).isGreaterThanOrEqualTo(16);
    }

    @Test
    void itIsNotPrintedToATerminal() {
        assertThat(Run.refusal("export", directory.resolve("journal"), "--format", "wpilog"))
                .contains("--out");
    }

    private static void run(Task<?> task, int jobs) {
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .platform(Platform.unpinned())
                .task(task)
                .journal(directory.resolve("journal"))
                .start()) {
            for (int job = 0; job < jobs; job++) {
                agent.run(task);
            }
        }
    }

    private static List<Object> values(String name) {
        assertThat(ENTRIES).containsKey(name);
        return ENTRIES.get(name).values;
    }

    private static void read(ByteBuffer file) {
        Map<Long, Entry> byNumber = new HashMap<>();
        text(file.position(8));
        while (file.hasRemaining()) {
            lastRecordBytes = file.remaining();
            int widths = file.get();
            Entry entry = byNumber.get(number(file, (widths & 3) + 1));
            int size = (int) number(file, (widths >> 2 & 3) + 1);
            long micros = number(file, (widths >> 4 & 7) + 1);
            ByteBuffer payload = file.slice(file.position(), size).order(file.order());
            file.position(file.position() + size);
            if (entry != null) {
                entry.micros.add(micros);
                entry.values.add(value(entry.type, payload));
            } else if (payload.get() == 0) {
                long number = payload.getInt();
                String name = text(payload);
                byNumber.put(number, new Entry(text(payload), text(payload), new ArrayList<>(), new ArrayList<>()));
                assertThat(ENTRIES.put(name, byNumber.get(number))).isNull();
            }
        }
    }

    private static Object value(String type, ByteBuffer payload) {
        return switch (type) {
            case "boolean" -> payload.get() != 0;
            case "int64" -> payload.getLong();
            case "float" -> payload.getFloat();
            case "double" -> payload.getDouble();
            default -> UTF_8.decode(payload).toString();
        };
    }

    private static long number(ByteBuffer from, int bytes) {
        long number = 0;
        for (int place = 0; place < bytes; place++) {
            number |= (from.get() & 0xffL) << 8 * place;
        }
        return number;
    }

    private static String text(ByteBuffer from) {
        byte[] bytes = new byte[from.getInt()];
        from.get(bytes);
        return new String(bytes, UTF_8);
    }
}
