package dev.reprise.injection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.injection.internal.workload.Kalman;
import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThirdPartyTest {
    static final class Replaying {
        public static void main(String[] arguments) {
            Replay.Result result = Replay.of(Path.of(arguments[0])).run();
            System.out.println(
                    "replayed " + (result.jobs() > 500) + " " + result.divergences() + " " + result.skippedJobs());
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Filter.class, Kalman.class, CommonsKalman.class})
    void afterARetryARestartOrAResetTheBitsAreThoseOfAFaultFreeFilter(Class<? extends ControlLaw> law) {
        Loop<?> loop = new Loop<>(law, 2, task -> {});
        for (int struck = 0; struck < 4; struck++) {
            for (long nanos : new long[] {Strike.ONE_RESULT, Strike.FOR_EVER}) {
                loop.restart(more -> {});
                for (int job = 0; job < 12; job++) {
                    if (job == 8) {
                        loop.agent.reset(loop.task);
                        loop.judge.reset();
                    }
                    if (job == struck && nanos == Strike.ONE_RESULT) {
                        loop.fault(0, Strike.AT_NEXT_USE, nanos);
                    }
                    Verdict verdict = job == struck && nanos != Strike.ONE_RESULT
                            ? loop.runWithFaultBetweenReplicas(0, nanos)
                            : loop.run();
                    assertThat(verdict).isNotEqualTo(Verdict.FAIL_SAFE);
                }
            }
        }
        assertThat(loop.wrongJobs).as(loop.judge.lastError()).isZero();
        assertThat(loop.story)
                .filteredOn(line -> line.contains("restarted on core 1"))
                .hasSize(4);
        assertThat(loop.story).anyMatch(line -> line.contains("retried once"));
    }

    @ParameterizedTest
    @ValueSource(classes = {Filter.class, Kalman.class, CommonsKalman.class})
    void eachReplaysFromASnapshotInMidJournalInANewProcess(Class<? extends ControlLaw> law, @TempDir Path journal)
            throws IOException {
        Loop<?> loop = new Loop<>(law, 1, task -> {});
        loop.restart(more -> more.journal(journal).journalLimit(16 << 20));
        IntStream.range(0, 12_000).forEach(job -> loop.run());
        loop.agent.close();
        Path second =
                JournalDirectory.segments(JournalDirectory.runs(journal).get(0)).get(1);
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Replaying.class.getName(),
                        second.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("replayed true 0 0");
    }
}
