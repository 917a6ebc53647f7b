package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    /** Fifty take two minutes: -Dreprise.kills=50. */
    private static final int KILLS = Integer.getInteger("reprise.kills", 4);

    private final Stage stage = new Stage(2);
    private final Task<Adder> task = Adder.task(stage).build();

    @TempDir
    Path journal;

    /** Runs jobs for ever, and prints the number of each that has been drained. */
    static final class Writer {
        public static void main(String[] arguments) {
            Stage stage = new Stage(1);
            Task<Adder> task = Adder.task(stage).build();
            Agent agent = Stage.assemble(stage.builder(task).journal(Path.of(arguments[0])));
            for (long job = 0; ; job++) {
                agent.run(task);
                agent.services().poll();
                System.out.println("job " + job);
            }
        }
    }

    private Agent start() {
        return Stage.assemble(stage.builder(task).journal(journal).journalLimit(16 << 20));
    }

    private void run(Agent agent, int jobs, boolean draining) {
        for (int job = 0; job < jobs; job++) {
            agent.run(task);
            stage.now += 1_000_000;
            if (draining && job % 100 == 0) {
                agent.services().poll();
            }
        }
    }

    private Replay.Result replay() {
        return Replay.of(journal).run();
    }

    @Test
    void missingFlagsGiveTheExactLineToAdd() throws IOException {
        List<String> flags =
                Files.readAllLines(Path.of(System.getProperty("reprise.root"), "config", "journal.jvm-options"));
        flags.removeIf(line -> line.startsWith("#"));
        assertThat(Jvm.output(Jvm.start(false, Writer.class, journal)).lines()).contains(String.join(" ", flags));
    }

    @Test
    void aSecondWriterIsRefusedInThisProcessAndInAnother() throws IOException {
        Agent first = start();
        assertThatThrownBy(this::start).hasMessageContaining("another agent is writing");
        assertThat(Jvm.output(Jvm.start(true, Writer.class, journal))).contains("another agent is writing");
        first.close();
        start().close();
        assertThat(JournalDirectory.runs(journal)).hasSize(2);
    }

    @Test
    @Timeout(600)
    void afterAKillTheNextStartSucceedsAndEveryDrainedRecordReadsBack() throws Exception {
        Random random = new Random(1);
        for (int run = 1; run <= KILLS; run++) {
            Process process = Jvm.start(true, Writer.class, journal);
            long drained = 1 + random.nextInt(15_000);
            try (BufferedReader lines = process.inputReader()) {
                assertThat(lines.lines().anyMatch(("job " + drained)::equals)).isTrue();
                process.destroyForcibly().waitFor();
            }
            Replay.Result result =
                    Replay.of(JournalDirectory.runs(journal).get(run - 1)).run();
            assertThat(result.jobs()).isGreaterThan(drained);
            assertThat(result.divergences() + result.skippedJobs()).isZero();
            assertThat(result.notes()).anyMatch(note -> note.contains("was not closed"));
        }
    }

    @Test
    void aStalledDrainLosesRecordsButNotControlAndTheJournalResumesAfterAMarkedGap() {
        Agent agent = start();
        run(agent, 80_000, false);
        long lost = agent.health().journalLoss();
        assertThat(lost).isPositive();
        agent.services().poll();
        run(agent, 500, true);
        agent.close();
        assertThat(agent.health().task("adder").delivered()).isEqualTo(80_500);
        assertThat(replay()).extracting("gaps", "divergences", "damagedRecords").containsExactly(1L, 0L, 0L);
        assertThat(replay().jobs()).isGreaterThanOrEqualTo(80_499 - lost);
    }

    @Test
    void aDirectoryThatCannotBeWrittenLosesRecordsUntilItCan() throws IOException {
        Path obstacle = Files.createFile(journal.resolve("obstacle"));
        journal = obstacle.resolve("journal");
        Agent agent = start();
        run(agent, 1_500, true);
        assertThat(agent.health().journalLoss()).isGreaterThan(1_000);
        Files.delete(obstacle);
        run(agent, 2_000, true);
        agent.close();
        assertThat(replay()).extracting("gaps", "divergences").containsExactly(1L, 0L);
        assertThat(replay().jobs()).isGreaterThan(1_000);
    }

    @Test
    void theSizeOnDiskHasALimitAndAnIncidentIsTheLastToGo() throws IOException {
        Agent agent = start();
        run(agent, 30_000, true);
        stage.fault(0, Stage.STEP_NANOS / 2, Stage.STEP_NANOS);
        run(agent, 250_000, true);
        agent.close();
        try (Stream<Path> files = Files.walk(journal)) {
            assertThat(files.filter(Files::isRegularFile)
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isBetween(8L << 20, 16L << 20);
        }
        BitSet kept = new BitSet();
        JournalReader.read(journal, 0, new JournalVisitor() {
            @Override
            public void job(int index, JobRecord job) {
                kept.set((int) job.job);
            }
        });
        assertThat(kept.get(26_000, 34_000).cardinality())
                .as("the seconds around the error")
                .isEqualTo(8_000);
        assertThat(List.of(kept.get(0), kept.get(60_000), kept.get(279_999))).containsExactly(false, false, true);
        assertThat(replay())
                .extracting("decisions", "divergences", "damagedRecords", "skippedJobs")
                .containsExactly(1L, 0L, 0L, 0L);
    }
}
