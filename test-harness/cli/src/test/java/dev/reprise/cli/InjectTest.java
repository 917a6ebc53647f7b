package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InjectTest {
    @TempDir
    Path directory;

    @Test
    void shardsInSeparateProcessesMergeIntoExactlyTheUnshardedResult() throws Exception {
        Path campaign = Files.writeString(
                directory.resolve("c.yaml"), "fault: intermittent\nguard: [never, always]\ntrials: 101\n");
        List<Process> shards = new ArrayList<>();
        for (int shard = 0; shard < 2; shard++) {
            shards.add(Run.start("inject", campaign, "--shard", shard + "/2", "--out", directory.resolve("s" + shard)));
        }
        JsonNode whole = Run.json("inject", campaign, "--out", directory.resolve("whole"));
        assertThat(shards.get(0).waitFor() + shards.get(1).waitFor()).isZero();
        assertThat(Run.json(
                        "merge",
                        directory.resolve("s1"),
                        directory.resolve("s0"),
                        "--out",
                        directory.resolve("merged")))
                .isEqualTo(whole);
        for (String file : List.of("results.csv", "results.json", "progress.json", "report.html")) {
            assertThat(directory.resolve("merged").resolve(file))
                    .hasSameBinaryContentAs(directory.resolve("whole").resolve(file));
        }
        assertThat(Run.refusal("merge", directory.resolve("s1"))).contains("missing: [0]");
        assertThat(Run.refusal("inject", campaign, "--seed", 2, "--out", directory.resolve("whole")))
                .contains("another campaign");
    }

    @Test
    @Timeout(120)
    void aCampaignThatIsKilledResumesToTheSameResult() throws Exception {
        Path out = directory.resolve("out");
        Process process = Run.start("inject", "--trials", 9_000, "--jobs", 60, "--protection", "none", "--out", out);
        while (Files.notExists(out.resolve("progress.json"))) {
            Thread.sleep(20);
        }
        process.destroyForcibly().waitFor();
        assertThat(Run.of("inject", "--trials", 9_000, "--jobs", 60, "--protection", "none", "--out", out)
                        .out())
                .contains("Resuming after");
        assertThat(Json.MAPPER.readTree(out.resolve("results.json").toFile()))
                .isEqualTo(Run.json("inject", "--trials", 9_000, "--jobs", 60, "--protection", "none"));
    }

    @Test
    void theSampleCampaignRunsAndItsWrongTrialRerunsAloneWithAJournalThatReplayFaults() throws IOException {
        JsonNode cells = Run.json("inject", Run.CONFIG.resolve("campaign.yaml"), "--trials", 100)
                .get("cells");
        assertThat(cells).hasSize(12);
        JsonNode alone = Run.json(
                "inject",
                "--guard",
                "never",
                "--placement",
                "same-core",
                "--trial",
                cells.get(0).at("/first_trials/wrong_output/0"),
                "--out",
                directory);
        assertThat(alone.at("/outcomes/wrong_output").asInt()).isEqualTo(1);
        assertThat(Run.json("replay", directory.resolve("journal")).get("divergences"))
                .isEqualTo(alone.get("wrong_jobs"));
        assertThat(Run.of("replay", directory.resolve("journal")).status()).isEqualTo(1);
    }

    @Test
    void aSampleOfTheCoverageCampaignKeepsThePromises() throws IOException {
        for (JsonNode cell : Run.json(
                        "inject", Run.CONFIG.resolve("coverage-settings.yaml"), "--trials", 25, "--activation", 0.5)
                .get("cells")) {
            if (cell.at("/settings/placement").asText().equals("cross-core")
                    && cell.at("/settings/target").asText().equals("law")) {
                assertThat(cell.at("/outcomes/wrong_output").asInt()
                                + cell.get("healthy_cores_quarantined").asInt())
                        .as(cell.toString())
                        .isZero();
                assertThat(cell.at("/outcomes/fail_safe")).as(cell.toString()).isEqualTo(cell.get("hangs"));
            }
        }
    }

    @Test
    void aHangIsNotDetectedBeforeItsTimeoutOfFivePeriods() throws IOException {
        JsonNode cell = Run.json("inject", "--fault", "hang", "--period", "2ms", "--trials", 20)
                .at("/cells/0");
        assertThat(cell.required("detection_median_us").asDouble()).isBetween(9_500.0, 13_000.0);
    }

    @Test
    void theHintToRunATrialHasTheClassPathAsItCountsFromHere() throws IOException {
        Path classes = Files.createDirectory(directory.resolve("classes"));
        Path campaign =
                Files.writeString(directory.resolve("c.yaml"), "classpath: classes\ncores: 1\nguard: never\ntrials: 5");
        assertThat(Run.of("inject", campaign).out())
                .contains("inject --cores 1 --guard never --classpath " + classes + " --seed 1 --trial ");
    }

    @Test
    void pathsNamedScratchOrConstantAreOneSettingAndTheStateLimitCanBeSwept() throws IOException {
        String threaded = Laws.Threaded.class.getName();
        assertThat(Run.refusal("inject", "--workload", threaded)).contains("field worker");
        assertThat(Run.of(
                                "inject",
                                "--workload",
                                threaded,
                                "--scratch",
                                "worker",
                                "--cores",
                                1,
                                "--guard",
                                "never",
                                "--trials",
                                9)
                        .out())
                .contains("--guard never --scratch worker --seed 1 --trial ");

        String wide = Laws.Wide.class.getName();
        Path campaign = Files.writeString(
                directory.resolve("c.yaml"), "workload: " + wide + "\nscratch: [q, p]\nconstant: table\ntrials: 2");
        assertThat(Run.refusal("inject", campaign, "--state-limit", "8KiB")).contains("state-limit of 8 KiB");
        Path out = directory.resolve("out");
        JsonNode result = Run.json("inject", campaign, "--state-limit", "1MiB,2048KiB", "--out", out);
        assertThat(result.findValuesAsText("state_limit")).containsExactly("1MiB", "2MiB");
        assertThat(result.findValuesAsText("scratch")).containsExactly("p,q", "p,q");
        assertThat(Run.json("merge", out)).isEqualTo(result);
        assertThat(Run.refusal("inject", campaign, "--state-limit", "1MiB,2MiB", "--scratch", "p", "--out", out))
                .contains("another campaign");
    }

    @Test
    void theHintToChooseACellKeepsASettingThatIsAtItsDefault() {
        assertThat(Run.refusal("inject", "--guard", "never,on-error", "--trial", 1)
                        .strip())
                .endsWith("such as --guard on-error");
    }

    @ParameterizedTest
    @CsvSource({"--aimed, aimed", "--idle-tests, idle_tests"})
    void aSwitchLeavesTheFileThatFollowsItAndCanStillBeSwept(String flag, String key) throws IOException {
        Path campaign = Files.writeString(directory.resolve("c.yaml"), "trials: 2");
        assertThat(Run.json("inject", flag, campaign).findValuesAsText(key)).containsExactly("true");
        assertThat(Run.json("inject", flag, "false,true", campaign).findValuesAsText(key))
                .containsExactly("false", "true");
        assertThat(Run.refusal("inject", flag + "=maybe", campaign)).contains("is not true or false");
    }

    @Test
    void aCellThatDoesNotFitIsRefusedBeforeAnyTrialAndAnUnprotectedOneNeedsRoomForOneRun() throws IOException {
        String refusal = Run.refusal("inject", "--period", "1ms,10ns", "--out", directory.resolve("out"));
        assertThat(directory.resolve("out")).doesNotExist();
        Duration run = Durations.parse(refusal.replaceAll("(?s).* takes (.*) on the simulated.*", "$1"));
        String period = run.toNanos() * 3 / 2 + "ns";
        assertThat(Run.refusal("inject", "--period", period, "--cores", 1)).contains("two do not fit");
        assertThat(Run.json("inject", "--period", period, "--protection", "none", "--trials", 2)
                        .get("trials")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void eachTrialThatRunsAloneGetsAJournalOfItsOwn() throws Exception {
        for (int i = 0; i < 2; i++) {
            assertThat(Run.process("inject", "--trial", 3)
                            .directory(directory.toFile())
                            .start()
                            .waitFor())
                    .isZero();
        }
        assertThat(directory.resolve("reprise-trial-3/journal/run-000001")).exists();
        assertThat(directory.resolve("reprise-trial-3.2/journal/run-000001")).exists();
    }

    @Test
    void aTrialThatJoinsAJournalSaysWhichRunItIs() throws IOException {
        Run.json("inject", "--trial", 3, "--out", directory);
        assertThat(Run.of("inject", "--trial", 4, "--out", directory).out()).contains("journal --run 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            workload: brak                | c.yaml:1: brak is no built-in workload (did you mean brake?)
            workload: com.example.Missing | c.yaml:1: class com.example.Missing was not found
            workload: java.lang.String    | does not implement dev.reprise.ControlLaw
            trails: 5                     | c.yaml:1: unknown key "trails" (did you mean trials?)
            activation: [0.5, 2]          | c.yaml:1: activation "2" must be above 0 and at most 1
            shard: 2/2                    | c.yaml:1: shard "2/2" is not I/N
            period: 100ns                 | give it a longer period
            period: [1ms, 100ns]          | c.yaml: with --period 100ns: one run of
            period: 0ms                   | c.yaml:1: period "0ms" must be positive
            benign: 0us                   | c.yaml:1: benign "0us" must be at least 1us
            classpath: nowhere            | c.yaml:1: the class path names
            """)
    void aBadCampaignGetsOneClearMessage(String text, String message) throws IOException {
        assertThat(Run.refusal("inject", Files.writeString(directory.resolve("c.yaml"), text)))
                .contains(message);
    }

    @Test
    void checkpointsAndRollbacksAreSweptAndEachSavesMoreJobs() throws IOException {
        JsonNode cells = Run.json(
                        "inject",
                        "--workload",
                        "thermal",
                        "--fault",
                        "transient",
                        "--active",
                        "1us",
                        "--aimed",
                        "--cores",
                        1,
                        "--guard",
                        "never",
                        "--retry",
                        "3 attempts",
                        "--checkpoint-interval",
                        "0,8",
                        "--rollbacks-to-earlier",
                        "0,1",
                        "--trials",
                        100,
                        "--jobs",
                        1)
                .get("cells");
        assertThat(cells.valueStream()
                        .map(cell -> cell.get("outcomes").get("fail_safe").asInt())
                        .toList())
                .hasSize(3)
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void whatALawPrintsIsDroppedInACampaignAndStaysOutOfAReplaysResults(@TempDir Path trial) throws Exception {
        Process inject = Run.process(
                        "inject", "--workload", Laws.Chatty.class.getName(), "--trial", 0, "--out", trial, "--json")
                .redirectErrorStream(true)
                .start();
        // JDK 24 and later warn of sun.misc.Unsafe unless they have a flag.
        String printed = new String(inject.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .replaceAll("(?m)^WARNING: .*\\R", "");
        assertThat(Json.MAPPER.readTree(printed).required("trials").asInt()).isOne();
        assertThat(inject.waitFor()).isZero();

        Process replay = Run.process("replay", trial.resolve("journal"), "--json")
                .redirectError(trial.resolve("printed").toFile())
                .start();
        assertThat(Json.MAPPER
                        .readTree(replay.getInputStream().readAllBytes())
                        .required("jobs")
                        .asInt())
                .isPositive();
        assertThat(trial.resolve("printed")).content().contains("count 1");
    }
}
