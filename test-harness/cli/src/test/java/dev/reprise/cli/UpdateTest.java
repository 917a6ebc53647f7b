package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes of two versions, and the commands that an operator has. */
@Timeout(600)
class UpdateTest {
    private static final int CHANGES = Integer.getInteger("reprise.takeovers", 10);

    @TempDir
    private Path directory;

    private static boolean is(JsonNode process, String role) {
        return process.get("role").asText().equals(role);
    }

    @Test
    void changesLoseAndRepeatNoOutputAndTheJournalReplaysAcrossThem() throws Exception {
        try (UpdatedPair pair = new UpdatedPair(directory)) {
            pair.start(1, "0");
            pair.awaitOutputsOf(1);
            assertThat(Run.of("pair", pair.standby, "--promote"))
                    .extracting(Run::status)
                    .isEqualTo(1);
            JsonNode candidate = pair.await(
                    pair.start(2, "0"), each -> each.get("shadow_jobs").asLong() > 10);
            assertThat(candidate.get("role").asText()).isEqualTo("candidate");
            assertThat(candidate.get("shadow_failures").asLong()).isZero();
            assertThat(candidate.get("differences"))
                    .map(each -> each.get("output").asText()
                            + ' '
                            + (each.get("greatest").asDouble() > 0))
                    .containsExactly("job false", "value true");
            assertThat(Run.of("pair", pair.standby).out())
                    .contains(
                            "`filter.gain`: it was 31, and becomes 37",
                            "`filter.since`: it is new",
                            "`filter.recent`",
                            "`Plant.Filter.trim`");

            SplittableRandom random = new SplittableRandom(1);
            for (int change = 0; change < CHANGES; change++) {
                Thread.sleep(random.nextInt(20));
                Run run = Run.of("pair", pair.standby, change % 2 == 0 ? "--promote" : "--revert");
                assertThat(run.status()).as(run.out() + pair.log()).isZero();
                pair.awaitOutputsOf(2 - change % 2);
            }
            pair.end();

            UpdatedPair.Account account = pair.account();
            System.out.println(CHANGES + " changes: the gaps in ms were "
                    + account.gapsNanos().stream()
                            .map(nanos -> nanos / 1_000_000)
                            .sorted()
                            .toList());
            assertThat(account.lost()).isZero();
            assertThat(account.gapsNanos()).hasSize(CHANGES);
            assertThat(pair.log()).doesNotContain("the device is busy");
            JsonNode replay =
                    Run.json("replay", pair.journal, "--classpath", pair.classes(1), "--classpath", pair.classes(2));
            assertThat(List.of(
                            replay.get("divergences").asLong(),
                            replay.get("jobs").asLong()))
                    .as(replay::toString)
                    .containsExactly(0L, account.outputs());
            assertThat(Run.of("report", pair.journal, "--out", directory.resolve("report.html"))
                            .out())
                    .contains("the controller was changed to version", "the work was taken back by version");
            theFirstRunShowsWhatTheSecondVersionWouldHaveDone(pair);
        }
    }

    private void theFirstRunShowsWhatTheSecondVersionWouldHaveDone(UpdatedPair pair) throws IOException {
        List<JsonNode> jobs = new ArrayList<>();
        for (String line : Run.of(
                        "export",
                        pair.journal,
                        "--run",
                        1,
                        "--format",
                        "jsonl",
                        "--classpath",
                        pair.classes(2),
                        "--state",
                        "filter.since")
                .out()
                .lines()
                .filter(line -> line.contains("\"replayed\""))
                .toList()) {
            jobs.add(Json.MAPPER.readTree(line));
        }
        assertThat(jobs)
                .map(job ->
                        job.at("/state/filter.since").asLong() - job.get("job").asLong())
                .hasSizeGreaterThan(10)
                .containsOnly(1L);
        long[] differences = jobs.stream()
                .mapToLong(job -> Math.abs(job.at("/replayed/value").asLong()
                        - job.at("/outputs/value").asLong()))
                .filter(each -> each > 0)
                .sorted()
                .toArray();
        JsonNode value = Run.json("replay", pair.journal, "--run", 1, "--classpath", pair.classes(2))
                .get("differences")
                .get(1);
        assertThat(value.get("greatest").asLong()).isEqualTo(differences[differences.length - 1]);
        assertThat(value.get("typical").asDouble())
                .isCloseTo(differences[(differences.length - 1) / 2], Percentage.withPercentage(6.25));
        assertThat(Run.of(
                                "export",
                                pair.journal,
                                "--run",
                                1,
                                "--format",
                                "csv",
                                "--classpath",
                                pair.classes(2),
                                "--state",
                                "filter.value")
                        .out()
                        .lines()
                        .findFirst()
                        .orElseThrow())
                .endsWith("replayed.value,state.filter.value");
        assertThat(Run.refusal(
                        "report", pair.journal, "--run", 1, "--classpath", pair.classes(2), "--state", "filter.sinse"))
                .contains("did you mean filter.since");
    }

    @Test
    void aVersionThatThrowsHangsOrCrashesCostsOneOutputAndStaysAway() throws Exception {
        try (UpdatedPair pair = new UpdatedPair(directory)) {
            Process old = pair.start(1, "0");
            pair.awaitOutputsOf(1);
            int failures = 0;
            for (String poison : List.of("0x7001", "0x7002", "0x7003")) {
                Process next = pair.start(2, poison);
                assertThat(pair.await(next, each -> is(each, "candidate"))
                                .get("taken_back")
                                .asBoolean())
                        .isEqualTo(failures > 0);
                Run.of("pair", pair.standby, "--promote");
                failures++;
                while (pair.account().gapsNanos().size() < 2 * failures) {
                    pair.awaitOutputsOf(1);
                }
                assertThat(pair.account().lost()).as(pair.log()).isBetween(1L, (long) failures);
                next.destroyForcibly().waitFor();
            }
            pair.await(old, each -> is(each, "alone"));
            assertThat(pair.log())
                    .contains("whose law had failed safe as software", "and was killed", "which had died")
                    .doesNotContain("the device is busy");

            old.destroyForcibly().waitFor();
            long outputs = pair.account().outputs();
            pair.await(pair.start(2, "0"), each -> each.get("taken_back").asBoolean() && is(each, "candidate"));
            assertThat(pair.account().outputs()).isEqualTo(outputs);
        }
    }

    @Test
    void aDirectoryThatIsNoPairsOrAnothersIsRefused() throws IOException {
        assertThat(Run.refusal("pair", directory.resolve("missing"))).contains("does not exist");
        assertThat(Run.refusal("pair", directory, "--promote")).contains("is no standby directory");
        Path foreign = System.getProperty("user.name").equals("root")
                ? Files.setAttribute(directory, "unix:uid", 4_321)
                : Path.of("/");
        assertThat(Run.refusal("pair", foreign, "--promote")).contains("who alone may see or change that pair");
    }
}
