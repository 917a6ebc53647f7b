package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.replay.reading.JournalReader;
import dev.reprise.internal.replay.reading.JournalVisitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Today's commands must make of the release's journals exactly what the release made of them. */
class ReleasedJournalsTest {
    static final List<String> JOURNALS = List.of(
            "ladder", "causes", "states", "trimmed", "trimmed-ledger", "damaged", "gap", "both-wrong", "changed-gain");

    @TempDir
    static Path journals;

    @TempDir
    Path out;

    @BeforeAll
    static void unpack() throws IOException {
        for (String name : JOURNALS) {
            Released.unzip(Released.FILES.resolve("journals/" + name + ".zip"), journals.resolve(name));
        }
    }

    @ParameterizedTest
    @FieldSource("JOURNALS")
    void replayFindsWhatTheReleaseFound(String name) throws IOException {
        Released.assertKeeps(
                Run.json("replay", journals.resolve(name)), expected(name).required("replay"));
    }

    @ParameterizedTest
    @FieldSource("JOURNALS")
    void theReportHasTheSameCountsConclusionAndIncidents(String name) throws Exception {
        JsonNode report = report(name);
        Released.assertKeeps(report, expected(name).required("report"));
        assertThat(Released.sha256(String.join("\n", descriptions(report))))
                .isEqualTo(expected(name).required("incidents_sha256").asText());
    }

    @Test
    void eachCauseOfAFailSafeIsToldInTheSameWords() throws IOException {
        assertThat(descriptions(report("causes")))
                .containsExactlyElementsOf(Files.readAllLines(Released.FILES.resolve("journals/causes-incidents.txt")));
    }

    @ParameterizedTest
    @FieldSource("JOURNALS")
    void exportWritesTheSameText(String name) throws Exception {
        for (String format : List.of("csv", "jsonl")) {
            assertThat(Released.sha256(export(name, format)))
                    .as(format)
                    .isEqualTo(expected(name)
                            .requiredAt("/export_sha256/" + format)
                            .asText());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "causes,4",
        "causes,19",
        "causes,21",
        "causes,29",
        "ladder,7",
        "states,26",
        "both-wrong,13",
        "damaged,19"
    })
    void oneJobIsInspectedInTheSameWords(String name, int job) throws Exception {
        JsonNode lines =
                Run.json("replay", journals.resolve(name), "--job", job).required("inspection");
        String text =
                String.join("\n", lines.valueStream().map(JsonNode::asText).toList());
        assertThat(Released.sha256(text))
                .as(text)
                .isEqualTo(
                        expected(name).requiredAt("/inspection_sha256/" + job).asText());
    }

    @Test
    void theJournalsHoldThousandsOfRecoveriesOverEveryRungAndSetting() throws IOException {
        List<String> rungs = new ArrayList<>();
        Set<String> protections = new TreeSet<>();
        Set<String> settings = new TreeSet<>();
        JournalReader.read(journals.resolve("ladder"), 0, new JournalVisitor() {
            private RunHeader run;

            @Override
            public void runBegins(int number, RunHeader header) {
                run = header;
                header.tasks()
                        .forEach(task ->
                                protections.add(task.rules().protection().name()));
            }

            @Override
            public void recovery(Recovery recovery) {
                TaskHeader task = run.tasks().get(recovery.task());
                rungs.add(recovery.resolution().rung.name());
                settings.add(List.of(
                                run.cores().length,
                                task.placement(),
                                task.rules().protection(),
                                task.rules().guard(),
                                task.rules().retry().kind())
                        .toString());
            }
        });
        assertThat(rungs).hasSizeGreaterThan(2_000).contains("RETRY", "ROLLBACK", "RESTART", "PERSIST", "FAIL_SAFE");
        assertThat(settings)
                .as("1 to 3 cores, 2 placements, TED and TEM, 3 guards and 3 retry rules")
                .hasSize(3 * 2 * 2 * 3 * 3);
        assertThat(expected("ladder").at("/replay/decisions").asInt() - rungs.size())
                .as("diagnoses")
                .isGreaterThan(500);
        assertThat(protections).containsExactlyInAnyOrder("NONE", "TED", "TEM");
    }

    @Test
    void theJournalsHoldEveryCauseOfAFailSafe() throws IOException {
        assertThat(report("causes").required("incidents").findValuesAsText("cause"))
                .contains(
                        "sensor output actuator hardware software undetermined deadline late hang blocked unfinished shape memory"
                                .split(" "));
    }

    /** WPILib 2026.2.2's own reader read the stored file, and found in it the values that {@code jsonl} has. */
    @Test
    void aDataLogIsStillWrittenAsInVersionOne() throws IOException {
        Path file = out.resolve("run.wpilog");
        Run.json("export", journals.resolve("changed-gain"), "--format", "wpilog", "--out", file);
        assertThat(file).hasSameBinaryContentAs(Released.FILES.resolve("../../wpilog/version-1.wpilog"));
    }

    private JsonNode report(String name) throws IOException {
        return Run.json("report", journals.resolve(name), "--out", out.resolve("report.html"));
    }

    private String export(String name, String format) throws IOException {
        Path file = out.resolve(name + '.' + format);
        Run.json("export", journals.resolve(name), "--format", format, "--out", file);
        return Files.readString(file);
    }

    private static List<String> descriptions(JsonNode report) {
        return report.required("incidents").findValuesAsText("description");
    }

    private static JsonNode expected(String name) throws IOException {
        return Released.json("journals/" + name + ".json");
    }
}
