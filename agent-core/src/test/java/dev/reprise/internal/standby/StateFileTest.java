package dev.reprise.internal.standby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Tick;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.job.Handover;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Parts;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFileTest {
    @TempDir
    Path directory;

    /** The law that left the stored file. Its fields never change. */
    static final class Tally implements ControlLaw {
        @Input(min = 0, max = 100)
        double level;

        @Output
        double sum;

        private final List<String> seen = new ArrayList<>();

        @Override
        public void step(Tick tick) {
            sum += level;
            seen.add("job " + tick.job());
            if (seen.size() > 2) {
                seen.remove(0);
            }
        }
    }

    private Path stored() throws IOException {
        try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("state-1.gz"))) {
            return Files.write(directory.resolve("state"), in.readAllBytes());
        }
    }

    /** Five jobs, each with a level of 1.5, on a machine with one core. */
    @Test
    void aFileOfVersionOneStillOpens() throws IOException {
        StateFile file = StateFile.open(stored());
        assertThat(file.description().facts())
                .containsEntry("the list of tasks", "[tally]")
                .containsEntry("the period of task tally", "10ms");
        Image nothing = Image.of(new Dictionary(), 1, new long[1]);
        TaskPart.Saved saved = new TaskPart(file.task(0), nothing, 0).read();
        Handover handover = saved.handover();
        assertThat(handover.inputs().inputs).containsExactly(Double.doubleToLongBits(1.5));
        assertThat(handover.nextJob()).isEqualTo(5);
        assertThat(handover.keptAt()).isBetween(1L, saved.timeNanos());
        assertThat(Parts.ofState(handover.state()).stream().map(part -> part.name() + '=' + part.format()))
                .contains("sum=7.5", "seen[0]=job 3", "seen[1]=job 4");
        assertThat(file.cores().read().definitions()).containsExactly(0);
    }

    /** Commit e302f6a compiled the program in the archive, which has its source. It left the state file, and then went on from it with the outputs. */
    @Test
    void aProgramOfTheLastReleaseGoesOnFromTheStateThatItLeft() throws Exception {
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("odometer.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, directory.resolve(entry.getName()));
            }
        }
        StateFile.open(directory.resolve("state")).parts().forEach(StateFileTest::stampWithThisBoot);
        try (URLClassLoader program = new URLClassLoader(
                new URL[] {directory.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat(program.loadClass("Odometer")
                            .getMethod("run", Path.class, boolean.class)
                            .invoke(null, directory, false))
                    .isEqualTo(Files.readAllLines(directory.resolve("outputs.txt")));
        }
    }

    private static void stampWithThisBoot(Slots part) {
        Slots.Entry entry = part.read();
        Timestamp.writeNow(entry.head());
        part.write(
                entry.head(),
                rowOf(entry.definitions()),
                Seal.of(entry.definitions(), entry.definitions().length),
                entry.body(),
                entry.body().length,
                Seal.of(entry.body(), entry.body().length),
                rowOf(entry.tail()));
    }

    private static RecordWriter rowOf(long[] words) {
        return new RecordWriter(words.length).put(words, 0, words.length);
    }

    @Test
    void aLaterVersionIsRefusedByItsNumber() throws IOException {
        Path file = stored();
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(8, 2);
        long[] header = new long[(int) bytes.getLong(16)];
        bytes.asLongBuffer().get(header);
        Files.write(
                file,
                bytes.putLong(8 * header.length, Seal.of(header, header.length)).array());
        assertThatThrownBy(() -> StateFile.open(file)).hasMessage("is of version 2, and this Reprise reads version 1");
    }

    @Test
    void aFileThatIsCutShortIsNeverMapped() throws IOException {
        for (int length : new int[] {0, 23, 100, 4096, 20_000}) {
            Path file = stored();
            Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
            assertThatThrownBy(() -> StateFile.open(file)).hasMessage("has been cut short");
        }
    }

    @Test
    void stateFromBeforeTheMachineRestartedIsToldApart() {
        long[] head = new long[Slots.HEAD];
        Timestamp.writeNow(head);
        assertThat(Timestamp.read(head).isOfThisBoot()).isTrue();
        head[0]++;
        assertThat(Timestamp.read(head).isOfThisBoot()).isFalse();
    }
}
