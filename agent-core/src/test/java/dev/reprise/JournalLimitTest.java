package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.internal.replay.reading.JournalVisitor.Loss;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limit holds at every moment, however large the law, and the newest incident stays. */
class JournalLimitTest {
    private static final long LIMIT = 16 << 20;

    private final Stage stage = new Stage(2);
    private double input;
    private int length;
    private long largest;

    @TempDir
    Path journal;

    static final class History implements ControlLaw {
        @Input(min = 0, max = 1)
        double sample;

        /** Commissioning never draws the one value that makes the state grow. */
        @Input(min = 0, max = 2_000_000)
        int length;

        @Output
        double oldest;

        private double[] samples;
        private int at;

        private final transient Stage stage;

        History(Stage stage, int length) {
            this.stage = stage;
            samples = new double[length];
        }

        @Override
        public void step(Tick tick) {
            // Commissioning goes on until its time is up.
            stage.now += 20_000_000;
            if (length == 1_234_567) {
                samples = Arrays.copyOf(samples, length);
            }
            samples[at] = sample;
            at = (at + 1) % samples.length;
            oldest = samples[at];
        }
    }

    /** The names of its signals make a header of megabytes. */
    static final class Wide implements ControlLaw {
        @Input(min = 0, max = 1)
        double sample;

        @Output(
                unit =
                        "a unit with a very long name, which the header repeats for each of the signals that have it, in UTF-16")
        double[] outputs = new double[10_000];

        private final transient Stage stage;

        Wide(Stage stage) {
            this.stage = stage;
        }

        @Override
        public void step(Tick tick) {
            stage.now += 20_000_000;
            outputs[0] = sample;
        }
    }

    private Task<History> task(int samples) {
        return Task.of("history", () -> new History(stage, samples))
                .period(Duration.ofSeconds(1))
                .stateLimit(16 << 20)
                .sense(law -> {
                    law.sample = input;
                    law.length = length;
                })
                .build();
    }

    private Agent start(Task<?> task, long limit) {
        return Stage.assemble(stage.builder(task).journal(journal).journalLimit(limit));
    }

    /** Each job comes a second after the last, and so with a snapshot. */
    private void run(Agent agent, Task<?> task, int jobs, IntPredicate badSensor) throws IOException {
        for (int job = 0; job < jobs; job++) {
            input = badSensor.test(job) ? 9 : 0.5;
            agent.run(task);
            agent.services().poll();
            stage.now += 1_000_000_000;
            largest = Math.max(largest, Contents.bytesIn(journal));
        }
    }

    @Test
    void aLargeLawStaysWithinTheLimitAndKeepsItsIncident() throws IOException {
        Task<History> task = task(50_000);
        try (Agent agent = start(task, LIMIT)) {
            run(agent, task, 70, job -> job == 20);
            assertThat(agent.health().journalLoss()).isZero();
        }
        assertThat(largest).isBetween(LIMIT / 2, LIMIT);
        Contents contents = Contents.of(journal);
        assertThat(contents.incidentJobs).containsExactly(20L);
        assertThat(contents.jobs.get(16, 21).cardinality()).isEqualTo(5);
        assertThat(contents.jobs.get(69)).isTrue();
        assertThat(contents.losses).containsOnlyKeys(Loss.TRIMMED);
    }

    @Test
    void aLimitThatIsTooSmallIsRefusedWithTheLeastOneUnderWhichTheNewestIncidentOutlivesLaterRuns() throws IOException {
        Task<Wide> task = Task.of("wide", () -> new Wide(stage))
                .period(Duration.ofSeconds(1))
                .sense(law -> law.sample = input)
                .build();
        Throwable refusal = catchThrowable(() -> start(task, LIMIT));
        assertThat(refusal).isInstanceOf(IllegalArgumentException.class).hasMessageContaining("journal-limit");
        long least = Long.parseLong(refusal.getMessage().replaceAll(".*at least (\\d+)MiB", "$1")) << 20;
        assertThatThrownBy(() -> start(task, least - (1 << 20))).hasMessageContaining("journal-limit");
        for (int run = 0; run < 2; run++) {
            boolean first = run == 0;
            try (Agent agent = start(task, least)) {
                run(agent, task, 30, job -> first && (job == 1 || job == 20));
                assertThat(agent.health().journalLoss()).isZero();
            }
        }
        assertThat(largest).isLessThanOrEqualTo(least);
        assertThat(Contents.of(journal).incidentJobs).contains(20L);
    }

    @Test
    void aStateThatOutgrowsTheLimitIsCountedAsLostAndCostsNoIncident() throws IOException {
        Task<History> task = task(10);
        try (Agent agent = start(task, LIMIT)) {
            run(agent, task, 3, job -> job == 1);
            stage.now += 10_000_000_000L;
            length = 1_234_567;
            run(agent, task, 5, job -> false);
            assertThat(agent.health().task("history").delivered()).isEqualTo(7);
            assertThat(agent.health().journalLoss()).isPositive();
        }
        assertThat(largest).isLessThanOrEqualTo(LIMIT);
        assertThat(Contents.of(journal).incidentJobs).containsExactly(1L);
    }

    @Test
    void aSegmentWhoseHeaderComesInPartsReplaysAlone() throws IOException {
        Task<History> task = task(50_000);
        try (Agent agent = start(task, LIMIT)) {
            run(agent, task, 12, job -> false);
        }
        Path run = JournalDirectory.runs(journal).get(0);
        Files.delete(run.resolve(JournalDirectory.HEADER));
        List<Path> segments = JournalDirectory.segments(run);
        assertThat(Contents.of(segments.get(0)).losses).isEmpty();
        assertThat(Contents.of(segments.get(1)).losses).containsOnlyKeys(Loss.TRIMMED);
        Replay.Result second = Replay.of(segments.get(1))
                .law("history", () -> new History(stage, 50_000))
                .run();
        assertThat(second.jobs()).isPositive();
        assertThat(second.divergences() + second.skippedJobs()).isZero();
    }
}
