package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.reprise.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyzeTest {
    @TempDir
    Path directory;

    private static Path golden(String model) throws Exception {
        return Path.of(
                AnalyzeTest.class.getResource("/golden/" + model + ".csv").toURI());
    }

    @ParameterizedTest
    @CsvSource({"recovery-procedures, 15, 1e-8", "detection-process, 25, 1e-7"})
    void matchesTheReferenceValues(String model, int inputs, double tolerance) throws Exception {
        List<String[]> expected = Files.readAllLines(golden(model)).stream()
                .map(line -> line.split(","))
                .toList();
        Path cases = Files.write(
                directory.resolve("cases.csv"),
                expected.stream()
                        .map(row -> String.join(",", Arrays.copyOf(row, inputs)))
                        .toList());
        List<String[]> actual = Run.of("analyze", model, cases)
                .out()
                .lines()
                .map(line -> line.split(","))
                .toList();
        assertThat(actual).hasSameSizeAs(expected).first().isEqualTo(expected.get(0));
        for (int row = 1; row < expected.size(); row++) {
            for (int column = inputs; column < expected.get(0).length; column++) {
                String name = expected.get(0)[column];
                double value = Double.parseDouble(expected.get(row)[column]);
                double allowed = name.equals("optimal-retries")
                        ? 1
                        : Math.abs(value) * (name.matches("optimal.*interval") ? 1e-3 : tolerance);
                assertThat(Double.parseDouble(actual.get(row)[column]))
                        .as("%s in row %d", name, row)
                        .isCloseTo(value, within(Double.isFinite(value) ? allowed : 0));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "retry-policy, retry: adaptive, --setup=40",
        "recovery-procedures, retry: 17 attempts, --retries=3",
        "detection-process, test-period: 4.07us, --latency-penalty=1e5"
    })
    void oneCaseEndsWithLinesThatTheConfigurationAccepts(String model, String line, String flag) throws IOException {
        String out = Run.of("analyze", model, flag).out();
        String lines = out.substring(out.indexOf("taken as us:") + "taken as us:".length());
        assertThat(lines).contains(line);
        assertThatCode(() -> Configuration.read(Files.writeString(directory.resolve("agent.yaml"), lines)))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1e-06,0.5,0.4 | 1e-06,0.6,0.4  | cases.csv:2: transient-share, intermittent-share and permanent-share sum to 1.1
            1e-06,0.5     | -1e-06,0.5     | cases.csv:2: fault-rate "-1e-06" must be positive
            ,swap-time,   | ,swap-tme,     | cases.csv:1: the column swap-time is missing
            """)
    void aBadCaseIsRefusedByRowAndColumn(String good, String bad, String message) throws Exception {
        Path cases = Files.writeString(
                directory.resolve("cases.csv"),
                Files.readString(golden("detection-process")).replace(good, bad));
        assertThat(Run.refusal("analyze", "detection-process", cases)).contains(message);
    }
}
