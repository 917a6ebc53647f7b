package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.Frame;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class DamagedJournalTest {
    private static final int JOBS = 3_000;

    @TempDir
    static Path journal;

    private static Path file;
    private static byte[] sound;
    private static int[] frames;

    @BeforeAll
    static void write() throws IOException {
        Stage stage = new Stage(2);
        Task<Adder> task = Adder.task(stage).build();
        try (Agent agent = Stage.assemble(stage.builder(task).journal(journal))) {
            for (int job = 0; job < JOBS; job++) {
                stage.fault(0, Stage.STEP_NANOS / 2, job % 700 == 5 ? 400_000 : 0);
                agent.run(task);
                stage.now += 2_000_000;
            }
        }
        try (Stream<Path> files = Files.walk(journal)) {
            file = files.filter(path -> path.toString().endsWith(".cq4"))
                    .findFirst()
                    .orElseThrow();
        }
        Files.delete(file.resolveSibling("metadata.cq4t"));
        sound = Files.readAllBytes(file);
        ByteBuffer view = ByteBuffer.wrap(sound).order(ByteOrder.LITTLE_ENDIAN);
        frames = IntStream.range(0, sound.length - 4)
                .filter(at -> view.getInt(at) == Frame.MAGIC)
                .toArray();
    }

    /** Reads it with these bytes, checks that no job is false and that nothing on disk changes, and counts the jobs. */
    private static long[] jobsAndDamage(byte[] bytes) throws IOException {
        Files.write(file, bytes);
        long[] counts = new long[2];
        JournalReader.read(journal, 0, new JournalVisitor() {
            @Override
            public void job(int task, JobRecord job) {
                counts[0]++;
                assertThat(Double.longBitsToDouble(job.outputs[0])).isEqualTo(job.job + 1);
            }

            @Override
            public void loss(Loss kind, long records) {
                counts[1] += records;
            }
        });
        assertThat(Replay.of(journal).run().divergences()).isZero();
        assertThat(Arrays.equals(Files.readAllBytes(file), bytes)).isTrue();
        return counts;
    }

    @Test
    void aSoundOneReadsWholeWithoutItsMetadata() throws IOException {
        assertThat(jobsAndDamage(sound)).containsExactly(JOBS, 0);
    }

    @Test
    void aFlippedByteCostsOneRecordAndIsReported() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < 40; i++) {
            byte[] bytes = sound.clone();
            int frame = i < 4 ? i : random.nextInt(frames.length - 1);
            bytes[frames[frame] + random.nextInt(Frame.OVERHEAD_BYTES + Long.BYTES)] ^= (byte) (1 << random.nextInt(8));
            // Chronicle's own length, before the next frame.
            bytes[frames[frame + 1] - 3] ^= 0x55;
            long[] counts = jobsAndDamage(bytes);
            assertThat(counts[0]).isBetween(JOBS - 1L, (long) JOBS);
            assertThat(counts[1]).isEqualTo(1);
        }
    }

    @Test
    void aFileCutAnywhereGivesWhatLiesBeforeTheCut() throws IOException {
        int end = frames[frames.length - 1];
        for (int length : IntStream.concat(
                        IntStream.of(0, 1, 4096, 65_536, end / 4096 * 4096, frames[50], end + 3),
                        new Random(2).ints(15, 0, end))
                .toArray()) {
            long[] counts = jobsAndDamage(Arrays.copyOf(sound, length));
            assertThat(counts[0])
                    .isGreaterThan(
                            Arrays.stream(frames).filter(at -> at < length).count() - (frames.length - JOBS) - 2);
            assertThat(counts[1]).as("cut at %d", length).isPositive();
        }
    }

    /** The checksum is made right again, so that the decoder and replay meet the garbage themselves. */
    @Test
    void noRecordWithASoundChecksumCrashesTheReaderOrReplay() throws IOException {
        Random random = new Random(3);
        ByteBuffer view = ByteBuffer.wrap(sound).order(ByteOrder.LITTLE_ENDIAN);
        int[] unusual = Arrays.stream(frames)
                .skip(1)
                .filter(at -> sound[at + Frame.HEADER_BYTES] != RecordType.JOB.ordinal() || at % 50 == 0)
                .toArray();
        long noticed = 0;
        for (int round = 0; round < 150; round++) {
            byte[] bytes = sound.clone();
            for (int at : unusual) {
                long[] words = new long[view.getInt(at + 4)];
                Arrays.setAll(words, i -> view.getLong(at + Frame.HEADER_BYTES + i * Long.BYTES));
                words[random.nextInt(words.length)] = random.nextBoolean() ? random.nextLong() : random.nextInt(14) - 2;
                Frame frame = new Frame();
                int size = frame.encode(
                        1,
                        view.getLong(at + 12),
                        words,
                        random.nextInt(5) > 0 ? words.length : 1 + random.nextInt(words.length));
                System.arraycopy(frame.bytes(), 0, bytes, at, size);
            }
            Files.write(file, bytes);
            noticed += Replay.of(journal).run().damagedRecords();
        }
        assertThat(noticed).isGreaterThan(1_000);
    }
}
