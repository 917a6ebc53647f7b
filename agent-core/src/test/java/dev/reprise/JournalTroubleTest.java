package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.replay.reading.JournalVisitor.Loss;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to the journal's files or its JVM, each job is readable or is counted as lost, and writing resumes. */
@Timeout(120)
class JournalTroubleTest {
    /** More than fill a segment, under the least limit. */
    private static final int SEGMENT_JOBS = 12_000;

    private final Stage stage = new Stage(2);
    private final Task<Adder> task = Adder.task(stage).build();

    @TempDir
    Path temporary;

    /** Drains on a full heap; with a first argument of true, from before the first segment. */
    static final class FullHeap {
        private static final Object[] NONE = {};
        static Object[] ballast = NONE;

        public static void main(String[] arguments) {
            JournalTroubleTest test = new JournalTroubleTest();
            Agent agent = test.start(Path.of(arguments[1]));
            test.run(agent, 100);
            if (!Boolean.parseBoolean(arguments[0])) {
                agent.services().poll();
            }
            test.run(agent, 1_500);
            Runnable drain = Journals.drainOf(agent);
            fill();
            drain.run();
            ballast = NONE;
            test.runAndDrain(agent, 2_000);
            agent.close();
            System.out.println("lost " + agent.health().journalLoss());
        }

        private static void fill() {
            for (int size = 1 << 16; size > 0; ) {
                try {
                    Object[] next = new Object[size];
                    next[0] = ballast;
                    ballast = next;
                } catch (OutOfMemoryError e) {
                    size /= 16;
                }
            }
        }
    }

    private Agent start(Path journal) {
        return Stage.assemble(stage.builder(task).journal(journal).journalLimit(16 << 20));
    }

    private void run(Agent agent, int jobs) {
        for (int job = 0; job < jobs; job++) {
            agent.run(task);
            stage.now += 1_000_000;
        }
    }

    private void runAndDrain(Agent agent, int jobs) {
        for (int job = 0; job < jobs; job += 100) {
            run(agent, 100);
            agent.services().poll();
        }
    }

    /** A first incident has the journal forced, and so its files looked at, without a second's wait. */
    private void upset(Agent agent) {
        stage.fault(0, Stage.STEP_NANOS / 2, Stage.STEP_NANOS);
        runAndDrain(agent, 100);
    }

    private static void remove(Path journal, String name) throws IOException {
        for (Path top : Contents.files(journal, name)) {
            for (Path path : Contents.files(top, ".*").stream()
                    .sorted(Comparator.reverseOrder())
                    .toList()) {
                Files.delete(path);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".*\\.cq4", "segment-\\d+", "run-\\d+", "journal"})
    void filesDeletedUnderTheWriterAreCountedAndWritingResumes(String name) throws IOException {
        Path journal = temporary.resolve("journal");
        Agent agent = start(journal);
        runAndDrain(agent, 500);
        remove(journal, name);
        upset(agent);
        assertThat(agent.health().journalLoss()).isGreaterThanOrEqualTo(600);
        runAndDrain(agent, 400);
        agent.close();
        long lost = agent.health().journalLoss();
        Contents contents = Contents.of(journal);
        assertThat(lost).isBetween(601L, 630L);
        // The snapshot that opens the next segment follows a job.
        assertThat(contents.jobs.get(601, 1_000).cardinality()).isEqualTo(399);
        assertThat(contents.losses).containsOnlyKeys(Loss.GAP).containsEntry(Loss.GAP, lost);
        assertThat(Replay.of(journal).run())
                .extracting("jobs", "gaps", "divergences")
                .containsExactly(399L, 1L, 0L);
    }

    @Test
    void aFileReplacedJustBeforeTheCloseIsCountedAndMarked() throws IOException {
        Agent agent = start(temporary);
        runAndDrain(agent, 500);
        Path file = Contents.files(temporary, ".*\\.cq4").get(0);
        Files.delete(file);
        Files.write(file, new byte[2 << 20]);
        agent.close();
        Contents contents = Contents.of(temporary);
        assertThat(agent.health().journalLoss()).isGreaterThanOrEqualTo(500);
        assertThat(contents.losses).containsOnlyKeys(Loss.GAP);
        assertThat(contents.closed).isTrue();
    }

    @Test
    void aDeletedLockIsTakenAgain() throws IOException {
        Agent agent = start(temporary);
        runAndDrain(agent, 100);
        remove(temporary, "lock");
        upset(agent);
        assertThat(Jvm.output(Jvm.start(true, Journals.class, temporary, 1))).contains("another agent is writing");
        agent.close();
        assertThat(agent.health().journalLoss()).isZero();
    }

    @Test
    void aRunWhoseNumberAnotherAgentHasTakenMeanwhileGoesOnUnderTheNext() throws IOException {
        Path journal = temporary.resolve("journal");
        Agent agent = start(journal);
        runAndDrain(agent, 100);
        remove(journal, "journal");
        assertThat(Jvm.output(Jvm.start(true, Journals.class, journal, 7))).contains("lost 0");
        upset(agent);
        runAndDrain(agent, 300);
        agent.close();
        List<Path> runs = JournalDirectory.runs(journal);
        assertThat(runs).map(run -> Contents.of(run).jobs.cardinality()).containsExactly(7, 299);
        assertThat(Contents.of(journal).losses).containsOnlyKeys(Loss.GAP);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFullHeapCostsOnlyRecordsThatAreCounted(boolean fromTheStart) throws IOException {
        String output = Jvm.output(Jvm.start(
                List.of(Jvm.JOURNAL_FLAGS, "-Xmx24m", "-XX:+UseSerialGC"), FullHeap.class, fromTheStart, temporary));
        assertThat(output).containsPattern("lost [1-9]").doesNotContain("Exception in thread");
        long lost =
                Long.parseLong(output.substring(output.lastIndexOf("lost ") + 5).strip());
        Contents contents = Contents.of(temporary);
        int jobs = 100 + 1_500 + 2_000;
        assertThat(contents.jobs.cardinality() + lost).isBetween((long) jobs, jobs + 50L);
        assertThat(contents.jobs.get(jobs - 1_000, jobs).cardinality()).isEqualTo(1_000);
        assertThat(contents.losses).containsOnlyKeys(Loss.GAP);
        assertThat(contents.losses.get(Loss.GAP)).isBetween(lost - 1, lost);
    }

    @Test
    void aLogThatThrowsStopsNeitherTheCountingNorTheResuming() throws IOException {
        Path obstacle = Files.createFile(temporary.resolve("obstacle"));
        Path journal = obstacle.resolve("journal");
        List<Integer> attempts = new ArrayList<>();
        PrintStream usual = System.err;
        System.setErr(new PrintStream(new OutputStream() {
            @Override
            public void write(int each) {
                attempts.add(each);
                throw new OutOfMemoryError("in the log");
            }
        }));
        try (Agent agent = start(journal)) {
            runAndDrain(agent, 500);
            assertThat(agent.health().journalLoss()).isGreaterThanOrEqualTo(500);
            Files.delete(obstacle);
            runAndDrain(agent, 2_000);
        } finally {
            System.setErr(usual);
        }
        assertThat(attempts).isNotEmpty();
        assertThat(Contents.of(journal).jobs.get(1_500, 2_500).cardinality()).isEqualTo(1_000);
    }

    @Test
    void anInterruptedThreadLosesNothingAndKeepsItsFlag() {
        Thread.currentThread().interrupt();
        Agent agent = start(temporary);
        upset(agent);
        runAndDrain(agent, SEGMENT_JOBS);
        agent.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(agent.health().journalLoss()).isZero();
        assertThat(Contents.of(temporary).jobs.cardinality()).isEqualTo(100 + SEGMENT_JOBS);
    }
}
