package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Journals of laws whose signals are records, lists, arrays, an {@code Optional} and a trajectory. */
class ObjectSignalsTest {
    private static final List<String> PARTS = List.of("sightings[1].x", "goal.y", "estimate.x", "corners[1].y");

    @TempDir
    static Path directory;

    private static Path journal;
    private static Path swerve;

    @BeforeAll
    static void runTrials() throws IOException {
        String law = Laws.Tracker.class.getName();
        JsonNode trial = Run.json(
                "inject",
                "--workload",
                law,
                "--placement",
                "cross-core",
                "--cores",
                3,
                "--trial",
                1,
                "--out",
                directory);
        assertThat(trial.at("/outcomes/recovered").asInt()).isEqualTo(1);
        journal = directory.resolve("journal");
        Run.json("inject", "--workload", "swerve", "--fault", "memory", "--trial", 1, "--out", directory.resolve("s"));
        swerve = directory.resolve("s/journal");
    }

    @Test
    void theDrawnInputsReplay() throws IOException {
        JsonNode replay = Run.json("replay", journal);
        assertThat(replay.get("jobs").asInt()).isGreaterThan(20);
        assertThat(replay.get("decisions").asInt()).isPositive();
        assertThat(replay.get("divergences").asInt()).isZero();
        assertThat(Run.of("replay", journal, "--job", 5).out()).contains("estimate.x", "corners[1].y");
    }

    @Test
    void theReportPlotsEachPartByName() throws IOException {
        Path page = directory.resolve("parts.html");
        Run.json("report", journal, "--out", page);
        assertThat(Files.readString(page)).contains(PARTS);
    }

    @Test
    void theReportCountsTheSwapsOfATrajectoryAndDrawsARareSightingAsDots() throws IOException {
        Path page = directory.resolve("swerve.html");
        Run.json("report", swerve, "--out", page);
        assertThat(Files.readString(page))
                .containsPattern("\"y\":\"changes\"[^]]*\"label\":\"trajectory\\.samples\"")
                .containsPattern("\"dots\":true[^]]*\"label\":\"sightings\\[0]\\.pose\\.x\"");
    }

    @Test
    void aCampaignTakesTheInputsOfAJournal() throws IOException {
        String law = Laws.Tracker.class.getName();
        Path out = directory.resolve("again");
        Run.json("inject", "--workload", law, "--inputs", journal, "--trial", 2, "--jobs", 80, "--out", out);

        List<JsonNode> recorded = inputs(journal);
        List<JsonNode> played = inputs(out.resolve("journal"));
        int start = recorded.indexOf(played.get(0));
        assertThat(played.size()).isGreaterThan(recorded.size());
        for (int job = 0; job < played.size(); job++) {
            assertThat(played.get(job)).isEqualTo(recorded.get((start + job) % recorded.size()));
        }
        assertThat(Run.refusal("inject", "--inputs", swerve)).contains("has no delivered job of");
    }

    private static List<JsonNode> inputs(Path journal) throws IOException {
        List<JsonNode> inputs = new ArrayList<>();
        for (String line :
                Run.of("export", journal, "--format", "jsonl").out().lines().toList()) {
            if (Json.MAPPER.readTree(line).get("inputs") instanceof ObjectNode job) {
                inputs.add(job);
            }
        }
        return inputs;
    }

    @ParameterizedTest
    @CsvSource({"csv, ',%s'", "jsonl, '\"%s\":'", "perfetto, '\"%s\":'", "advantagescope, '/Signals/%s,'"})
    void eachExportNamesEachPart(String format, String form) {
        Run run = Run.of("export", journal, "--format", format);
        assertThat(run.out())
                .as(run.err())
                .contains(PARTS.stream()
                        .map(part -> format.equals("advantagescope") ? part.replaceAll("\\[|]?\\.", "/") : part)
                        .map(form::formatted)
                        .toList());
    }
}
