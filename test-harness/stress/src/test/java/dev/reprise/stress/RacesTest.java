package dev.reprise.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RacesTest {
    /** The heavy ones hold a ring or a whole agent in each state, so they take fewer states at a time. */
    @ParameterizedTest
    @CsvSource({"'Races.(?!Heavy)', 3, 256, 40", "Races.Heavy, 3, 16, 4"})
    void noRaceHasAForbiddenOutcome(
            String selector, int races, int strideSize, int strideCount, @TempDir Path directory) throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "a race needs two processors");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.openjdk.jcstress.Main",
                        "-v",
                        "-c",
                        "2",
                        "-hs",
                        "256",
                        "-m",
                        "quick",
                        "-iters",
                        "1",
                        "-time",
                        "400",
                        "-sc",
                        "false",
                        "-af",
                        "NONE",
                        "-pth",
                        "false",
                        "-strideSize",
                        String.valueOf(strideSize),
                        "-strideCount",
                        String.valueOf(strideCount),
                        "-jvmArgs",
                        "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-t",
                        selector)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        // A selector that matches nothing would pass.
        assertThat(Pattern.compile("\\[OK] (dev\\S+)")
                        .matcher(output)
                        .results()
                        .map(match -> match.group(1))
                        .distinct())
                .as(output)
                .hasSize(races);
    }
}
