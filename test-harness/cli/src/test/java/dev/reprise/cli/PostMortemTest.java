package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.cli.io.OwnJournal;
import dev.reprise.cli.machine.Screening;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.injection.internal.trial.QuickUnits;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostMortemTest {
    @TempDir
    static Path directory;

    private static Path journal;

    @BeforeAll
    static void write() {
        journal = Journals.write(directory.resolve("journal"), 1_000);
    }

    private static String export(String format) {
        return Run.of("export", journal, "--format", format).out();
    }

    @Test
    void theDemoLetsNothingWrongThroughAndItsJournalReplaysWhole() throws Exception {
        Process process = Run.start("demo", "--json", "--out", directory.resolve("demo"));
        JsonNode demo = Json.MAPPER.readTree(process.getInputStream());
        assertThat(process.waitFor()).isZero();
        assertThat(demo.at("/unprotected/wrong_outputs").asInt()).isPositive();
        assertThat(demo.at("/protected/wrong_outputs").asInt()).isZero();
        assertThat(demo.at("/standby/wrong_outputs").asInt(-1)).isZero();
        assertThat(demo.at("/standby/jobs").asInt())
                .as("more than come before the kill")
                .isGreaterThan(300);
        assertThat(Path.of(demo.get("report").asText())).isNotEmptyFile();
        JsonNode replay = Run.json("replay", demo.get("journal").asText());
        assertThat(replay.get("jobs")).isEqualTo(demo.at("/protected/jobs"));
        assertThat(replay.get("decisions").asInt()).isPositive();
        assertThat(replay.get("divergences").asInt() + replay.get("gaps").asInt())
                .isZero();
    }

    @Test
    void theReportOpensWithItsConclusionAndOneJobCanBeSeenInFull() {
        assertThat(Run.of("report", journal, "--out", directory.resolve("r.html"))
                        .out())
                .startsWith("No delivered output is in doubt. Of 2,000 jobs, 1 recovered")
                .contains("core 1 disagreed on `filtered`", "core 1 is quarantined");
        assertThat(Run.of("replay", journal, "--job", 300).out())
                .contains("sample = ", "butterworth.", "Replica 1 on core", "Replica 2 on core", "What happened");
        assertThat(Run.refusal("replay", directory.resolve("nowhere"))).contains("does not exist");
    }

    @Test
    void theReportTellsOfARestartAndReplayGoesOnAcrossIt(@TempDir Path out) {
        Task<Filter> task =
                Task.of("filter", Filter::new).period(Duration.ofMillis(10)).build();
        for (int process = 0; process < 2; process++) {
            try (RecoveryAgent agent = RecoveryAgent.builder()
                    .platform(Platform.unpinned())
                    .task(task)
                    .journal(out.resolve("journal"))
                    .standby(out)
                    .start()) {
                IntStream.range(0, 5).forEach(job -> agent.run(task));
            }
        }
        assertThat(Run.of("report", out.resolve("journal"), "--out", out.resolve("r.html"))
                        .out())
                .containsPattern("Run 2, at .* s: this process resumed");
        assertThat(Run.of("replay", out.resolve("journal"), "--job", 9).out()).contains("job 9");
    }

    @Test
    void theDemoLeavesAnApplicationsJournalAndReportAlone(@TempDir Path out) throws IOException {
        Path theirs = Journals.write(out.resolve("journal"), 10);
        Files.writeString(theirs.resolve("estimates"), "learned");
        assertThat(Run.refusal("demo", "--out", out)).contains("holds files that demo did not write");
        assertThat(Run.refusal("inject", "--trial", 0, "--out", out)).contains("that inject did not write");
        assertThat(theirs.resolve("estimates")).hasContent("learned");
        Files.writeString(out.resolve("report.html"), "theirs");
        assertThat(Run.refusal("demo", "--out", out)).contains("report.html is not from a demo");
    }

    @Test
    void theDemoGivesUpItsJournalOnceAnApplicationHasWrittenThere(@TempDir Path out) throws IOException {
        OwnJournal own = new OwnJournal(out.resolve("journal"), "demo");
        own.claimRun();
        Journals.write(own.directory(), 10);
        own.check();
        Journals.write(own.directory(), 10);
        assertThat(Run.refusal("demo", "--out", out)).contains("holds files that demo did not write");
    }

    @Test
    void aJobThatTheWatchdogAbandonedHasNoCoreInAnyExport(@TempDir Path out) throws IOException {
        String hung = Run.json("inject", "--fault", "hang", "--cores", 1, "--trial", 0, "--out", out)
                .get("journal")
                .asText();
        assertThat(Json.MAPPER
                        .readTree(Run.of("export", hung, "--format", "perfetto").out())
                        .get("traceEvents"))
                .filteredOn(event -> event.get("ph").asText().equals("X")
                        && event.get("name").asText().equals("fail-safe"))
                .singleElement()
                .matches(event -> !event.get("args").has("core_1"));
        assertThat(Run.of("export", hung, "--format", "jsonl").out()).contains("\"cores\":null", "\"core\":null");
    }

    @Test
    void theConclusionCountsTheQuarantinesThatItLeavesOut(@TempDir Path out) throws IOException {
        for (int run = 0; run < 8; run++) {
            Files.deleteIfExists(Journals.write(out, 400).resolve("estimates"));
        }
        assertThat(Run.of("report", out, "--out", out.resolve("r.html")).out()).contains("and 2 more quarantines");
    }

    @Test
    void replayReportAndExportShareTheirJsonKeys() throws IOException {
        JsonNode report = Run.json("report", journal, "--out", directory.resolve("r.html"));
        JsonNode replay = Run.json("replay", journal, "--job", 300);
        assertThat(List.of(
                        report,
                        replay,
                        Run.json("export", journal, "--format", "csv", "--out", directory.resolve("j.csv"))))
                .allMatch(json -> json.has("damaged_records") && json.has("lost_records"));
        assertThat(replay.get("inspection")).isNotEmpty();
        assertThat(export("jsonl").lines())
                .containsAll(report.get("incidents")
                        .valueStream()
                        .map(JsonNode::toString)
                        .toList())
                .anyMatch(line -> line.contains("\"task\":null,\"job\":null"))
                .anyMatch(line -> line.contains("\"version\":1"));
    }

    @Test
    void csvKeepsAFormulaAsText() throws IOException {
        List<CSVRecord> rows = CSVParser.parse(
                        export("csv"), CSVFormat.RFC4180.builder().setHeader().get())
                .getRecords();
        assertThat(rows).hasSize(2_000);
        assertThat(List.of(
                        rows.get(1555).get("task"),
                        rows.get(1555).get("job"),
                        rows.get(1555).get("sample")))
                .containsExactly("'" + Journals.FORMULA, "777", "9.75");
    }

    @Test
    void jsonLinesAndPerfettoHaveEveryJobAndIncident() throws IOException {
        List<JsonNode> lines = Json.MAPPER
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(export("jsonl"))
                .readAll();
        assertThat(lines)
                .hasSize((int) export("jsonl").lines().count())
                .filteredOn(line -> line.get("type").asText().equals("job"))
                .hasSize(2_000);
        List<JsonNode> events = Json.MAPPER
                .readTree(export("perfetto"))
                .get("traceEvents")
                .valueStream()
                .toList();
        assertThat(events)
                .allMatch(event -> Stream.of("ph", "name", "ts", "pid", "tid").allMatch(event::has));
        assertThat(events.stream()
                        .collect(Collectors.groupingBy(event -> event.get("ph").asText(), Collectors.counting())))
                .isEqualTo(Map.of("M", 3L, "X", 2_000L, "C", 2_000L, "i", 3L));
    }

    /** As AdvantageScope reads it: split at every comma, and each value parsed as JSON. */
    @Test
    void advantageScopeGetsThreeColumnsWhateverTheText() throws IOException {
        List<String> lines = export("advantagescope").lines().toList();
        assertThat(lines.get(0)).isEqualTo("Timestamp,Key,Value");
        Set<String> values = new HashSet<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] columns = line.split(",");
            assertThat(columns).hasSize(3);
            values.add(Json.MAPPER.readTree(columns[2]).asText());
        }
        assertThat(values)
                .contains("9.75", "recovered")
                .anyMatch(value -> value.contains("disagreed on `filtered`; retried"));
    }

    @Test
    void aRunsRatesFeedTheModelsAndItsQuarantineCanBeCleared() throws IOException {
        assertThat(Run.json("analyze", "retry-policy", "--from-journal", journal, "--time-unit", "s")
                        .at("/inputs/permanent-interval")
                        .asDouble())
                .isCloseTo(50 * 3_600, withinPercentage(0.1));
        assertThat(Run.of("analyze", "detection-process", "--from-journal", journal)
                        .status())
                .isZero();
        assertThat(Run.json("quarantine", journal).at("/cores/1/state").asText())
                .isEqualTo("quarantined");
        Run.of("quarantine", journal, "--clear", 1);
        assertThat(Run.json("quarantine", journal).at("/cores/1/state").asText())
                .isEqualTo("healthy");
    }

    @Test
    void theSelfTestPassesHereAndFindsAFaultyCore() throws IOException {
        assertThat(Run.json("selftest", "--duration", "50ms").get("cores"))
                .isNotEmpty()
                .allMatch(core ->
                        core.get("passed").asBoolean() && core.get("operations").asLong() > 0);
        VirtualProcessor processor = new VirtualProcessor();
        processor.restart(3);
        Units units = new QuickUnits(new RewritingLoader(getClass().getClassLoader(), processor, false), processor);
        processor.strike(Strike.permanent(0, FaultUnit.SHIFT, new BitDefect(Effect.FLIPPED, 3, 0.001, 0), 0));
        assertThat(Screening.of(processor, units, 30_000_000, done -> {}))
                .extracting(Screening.Finding::passed)
                .containsExactly(false, true, true);
    }
}
