package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.released.Servo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator's calls are in the report and in every export. */
class PauseReportTest {
    @TempDir
    Path directory;

    @Test
    void aPauseAResetAndAResumeAreShownAndTheJournalStillReplays() throws IOException {
        Path journal = directory.resolve("journal");
        Task<Servo> task =
                Task.of("servo", Servo::new).period(Duration.ofSeconds(1)).build();
        try (RecoveryAgent agent = RecoveryAgent.builder()
                .platform(Platform.unpinned())
                .task(task)
                .journal(journal)
                .start()) {
            agent.run(task);
            agent.pause(task);
            agent.run(task);
            agent.reset(task);
            agent.resume(task);
            agent.run(task);
        }
        String[] words = {"paused by an operator", "reset to its initial state by an operator", "resumed by an operator"
        };

        Path page = directory.resolve("report.html");
        assertThat(Run.json("report", journal, "--out", page).get("conclusion").asText())
                .contains("0 failed safe")
                .containsSubsequence(words);
        assertThat(page).content().containsSubsequence(words);
        for (String format : List.of("jsonl", "perfetto", "advantagescope", "wpilog")) {
            assertThat(export(journal, format)).as(format).containsSubsequence(words);
        }
        List<String[]> rows =
                export(journal, "csv").lines().map(line -> line.split(",", -1)).toList();
        assertThat(rows)
                .map(row -> row[4])
                .containsExactly("verdict", "delivered", "paused", "reset", "resumed", "delivered");
        assertThat(rows).allMatch(row -> row.length == rows.get(0).length);
        assertThat(Run.json("replay", journal).get("divergences").asInt()).isZero();
    }

    private String export(Path journal, String format) throws IOException {
        Path file = directory.resolve("export." + format);
        Run.json("export", journal, "--format", format, "--out", file);
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }
}
