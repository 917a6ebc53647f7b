package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.journal.JournalDirectory;
import dev.reprise.replay.Replay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real processes and real signals. */
@EnabledOnOs(OS.LINUX)
class StandbyTest {
    private static final List<String> SIGNALS = List.of("KILL", "SEGV", "STOP");

    @TempDir
    Path directory;

    @Test
    @Timeout(value = 30, unit = TimeUnit.MINUTES)
    void theOutputsGoOnThroughKillsCrashesAndFreezes() throws Exception {
        int takeovers = Integer.getInteger("reprise.takeovers", SIGNALS.size());
        Random random = new Random();
        try (Pair pair = new Pair(directory, false)) {
            List<Process> both = List.of(pair.start(), pair.start());
            int first = pair.log(pair.await(both.get(0), "started")).contains("as active") ? 0 : 1;
            Process active = pair.await(both.get(first), "started as active");
            Process standby = pair.await(both.get(1 - first), "started as standby");
            for (int done = 0; done < takeovers; done++) {
                pair.awaitOutputsOf(active);
                LockSupport.parkNanos(random.nextInt(100_000_000));
                assertThat(pair.log(standby)).as("a standby calls no callback").doesNotContain("device");
                Pair.signal(active, SIGNALS.get(done % SIGNALS.size()));
                // The stopped process is told to go on as soon as its successor begins to take over.
                pair.await(standby, "the device");
                Pair.signal(active, "CONT");
                pair.awaitOutputsOf(standby);
                assertThat(pair.log(pair.await(standby, "took over from process " + active.pid())))
                        .contains("opened the device");
                active.waitFor();
                active = standby;
                standby = done + 1 < takeovers ? pair.await(pair.start(), "started as standby") : standby;
            }
            assertThat(pair.gapsNanos).hasSize(takeovers);
            if (takeovers > SIGNALS.size()) {
                System.out.println(pair.outputs + " outputs, " + pair.lost + " lost; the gaps in ns, by turns after "
                        + SIGNALS + ": " + pair.gapsNanos);
            }
        }
    }

    @Test
    @Timeout(120)
    void aPairSharesAJournalThroughALostLoopADeadStandbyAndARefusedPeer() throws Exception {
        try (Pair pair = new Pair(directory, true)) {
            Process active = pair.await(pair.start(), "started as active");
            Process doomed = pair.await(pair.start(), "started as standby");
            pair.awaitStandbyOf(active);
            doomed.destroyForcibly().waitFor();
            Process other = pair.start("-Dperiod=7");
            pair.await(pair.await(other, "cannot stand by"), "the period of task chain is 7ms here and 5ms there");

            Process standby = pair.await(pair.start(), "started as standby");
            pair.awaitOutputsOf(active);
            assertThat(pair.gapsNanos).isEmpty();
            Pair.tell(active, "stop-loop");
            pair.awaitOutputsOf(standby);
            pair.await(standby, "which had stopped giving verdicts and was killed");
            assertThat(active.waitFor()).isEqualTo(128 + 9);
            standby.getOutputStream().close();
            assertThat(standby.waitFor()).isZero();
            assertThat(pair.log(standby)).as("it has no standby of its own").contains("fail-safe CLOSED");
            pair.check();

            Path journal = directory.resolve("journal");
            assertThat(JournalDirectory.runs(journal)).hasSize(2);
            Replay.Result replay = Replay.of(journal).run();
            assertThat(replay).extracting("jobs", "divergences", "skippedJobs").containsExactly(pair.outputs, 0L, 0L);
        }
    }

    @Test
    @Timeout(120)
    void closingHandsOverAndALoneProcessResumesAfterAKill() throws Exception {
        try (Pair pair = new Pair(directory, false)) {
            Process first = pair.await(pair.start(), "started as active");
            Process second = pair.await(pair.start(), "started as standby");
            pair.awaitOutputsOf(first);
            pair.awaitStandbyOf(first);
            first.getOutputStream().close();
            pair.awaitOutputsOf(pair.await(second, "which had closed its agent"));
            assertThat(first.waitFor()).isZero();
            assertThat(pair.log(first)).as("the outputs go on").doesNotContain("fail-safe CLOSED");
            assertThat(pair.lost).isZero();
            second.destroyForcibly().waitFor();
            pair.awaitOutputsOf(pair.await(pair.await(pair.start(), "started as active"), "this process resumed"));
        }
    }

    /** The load is the caller's to supply. */
    @Test
    @EnabledIfSystemProperty(named = "reprise.standby", matches = ".+")
    void aLongRunHasNoFalseTakeover() throws Exception {
        try (Pair pair = new Pair(directory, true)) {
            Process active = pair.await(pair.start(), "started as active");
            Process standby = pair.await(pair.start(), "started as standby");
            Duration length = Durations.parse(System.getProperty("reprise.standby"));
            Duration before = standby.info().totalCpuDuration().orElseThrow();
            for (long start = System.nanoTime(); System.nanoTime() - start < length.toNanos(); Thread.sleep(1_000)) {
                pair.awaitOutputsOf(active);
            }
            Duration used = standby.info().totalCpuDuration().orElseThrow().minus(before);
            System.out.println(pair.outputs + " outputs, at most " + pair.longestGapNanos
                    + " ns apart; the standby used " + used + " in " + length);
            assertThat(pair.gapsNanos).isEmpty();
        }
    }
}
