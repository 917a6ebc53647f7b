package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.config.Configuration;
import dev.reprise.replay.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    private static final Path SAMPLE = Path.of(System.getProperty("reprise.root"), "config", "agent.yaml");

    @TempDir
    Path directory;

    private Configuration read(String text) throws IOException {
        return Configuration.read(Files.writeString(directory.resolve("agent.yaml"), text));
    }

    private static List<Object> settings(Configuration file) {
        Task<Adder> task = file.task(Task.of("brake", Adder::new));
        return List.of(
                task.period(),
                task.deadline(),
                task.hangTimeout(),
                task.placement(),
                task.guard(),
                task.retry(),
                task.resetAfter());
    }

    @Test
    void theSampleRunsAnAgent() throws IOException {
        Configuration file = read(Files.readString(SAMPLE));
        Task<Adder> task = file.task(Task.of("brake", Adder::new));
        try (RecoveryAgent agent = file.agent(
                        RecoveryAgent.builder().platform(Platform.unpinned()).task(task))
                .start()) {
            assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        }
        assertThat(List.of(task.period(), task.placement()))
                .containsExactly(Duration.ofMillis(1), Placement.CROSS_CORE);
        assertThat(Replay.of(directory.resolve("journal")).run().jobs()).isEqualTo(1);
    }

    @Test
    void otherLineEndsMarksEncodingsAndLetterCaseReadTheSame() throws IOException {
        String text = Files.readString(SAMPLE);
        List<Object> expected = settings(read(text));
        for (String variant : List.of(
                text.replace("\n", "\r\n"),
                text.replace('\n', '\r'),
                '\ufeff' + text,
                text.toUpperCase(Locale.ROOT),
                text.replace("0us", "0 µs"))) {
            assertThat(settings(read(variant))).isEqualTo(expected);
        }
        for (String encoding : List.of("UTF-16", "UTF-16LE", "windows-1252")) {
            Path file = Files.write(
                    directory.resolve("other.yaml"),
                    text.replace("800us", "800µs").getBytes(encoding));
            assertThat(settings(Configuration.read(file))).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            symptoms: 2;jornal: x                              | agent.yaml:2: unknown key "jornal" (did you mean journal?)
            tasks:;  a:;    period: 200                        | agent.yaml:3: period "200" has no unit
            tasks:;  a:;    guard: sometimes                   | agent.yaml:3: guard "sometimes" is not one of never, on-error, always
            tasks:;  a:;    retry: 3                           | agent.yaml:3: retry "3" is not adaptive
            symptoms: 2;journal:                               | agent.yaml:2: journal is empty; give it a value, or remove the line
            standby: ""                                        | agent.yaml:1: standby is empty
            estimates-file: ~                                  | agent.yaml:1: estimates-file is empty
            jmx:                                               | agent.yaml:1: jmx is empty
            journal-limit: 1MiB                                | agent.yaml:1: journal-limit must be at least 16 MiB
            symptoms: 2;Symptoms: 3                            | agent.yaml:2: Symptoms is given twice
            prior:;  transient-active: 0us                     | agent.yaml:2: transient-active "0us" must be positive
            journal: [[[[[[[[[[[[[[[[[[[[a]]]]]]]]]]]]]]]]]]]] | agent.yaml:1: it is nested more than 16 deep
            journal: [a                                        | agent.yaml:1:
            just words                                         | agent.yaml:1: it must hold lines of the form key: value
            """)
    void aMistakeIsNamedWithItsLine(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace(';', '\n')))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void contradictionsATaskThatIsNeverBuiltAndAHugeFileAreRefused() throws IOException {
        Configuration file =
                read("tasks:\n  brake: {period: 1ms, deadline: 2ms, protection: none, guard: always}\n  brkae: {}\n");
        assertThatThrownBy(() -> settings(file))
                .hasMessageContainingAll("agent.yaml:2", "shorten the deadline", "use ted or tem");
        assertThatThrownBy(() -> file.agent(RecoveryAgent.builder()))
                .hasMessageContainingAll("agent.yaml:3", "did you mean brake?");
        assertThatThrownBy(() -> read("# comment\n".repeat(500_000))).hasMessageContaining("4 MiB");
    }
}
