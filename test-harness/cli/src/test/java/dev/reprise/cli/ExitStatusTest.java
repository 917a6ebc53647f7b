package dev.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExitStatusTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskBehindStandardOutputIsAFailure() throws Exception {
        Process process = Run.process("--version")
                .redirectOutput(new File("/dev/full"))
                .redirectError(ProcessBuilder.Redirect.PIPE)
                .start();
        assertThat(process.getErrorStream()).asString(UTF_8).contains("standard output could not be written");
        assertThat(process.waitFor()).isEqualTo(2);
    }

    @Test
    void aFailedWriteNamesItsFile(@TempDir Path directory) {
        Path file = directory.resolve("trace.json");
        assertThatThrownBy(() -> OutputFile.write(file, out -> {
                    throw new UncheckedIOException(new IOException("No space left on device"));
                }))
                .hasMessage(file + ": No space left on device");
    }

    @Test
    void aCrashHasAStatusOfItsOwnAndKeepsItsStackTrace() {
        for (Runnable bug : List.<Runnable>of(
                () -> {
                    throw new IllegalStateException();
                },
                () -> {
                    throw new StackOverflowError();
                })) {
            PrintWriter out = new PrintWriter(Writer.nullWriter()) {
                @Override
                public void println(String line) {
                    bug.run();
                }
            };
            StringWriter err = new StringWriter();
            assertThat(Main.run(out, new PrintWriter(err), "analyze", "retry-policy"))
                    .isEqualTo(70);
            assertThat(err.toString()).startsWith("reprise: crashed").contains("at dev.reprise.cli");
        }
    }

    @ParameterizedTest
    @CsvSource({"inject, --out", "inject, --shard", "demo, --out", "selftest, --duration"})
    void aBlankFlagIsRefused(String command, String flag) {
        assertThat(Run.refusal(command, flag, "")).contains(flag + " is blank");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--test-time", "--test-period"})
    void aTimeThatThePlannerRefusesIsNamedByItsFlag(String flag) {
        assertThat(Run.refusal("plan", Run.CONFIG.resolve("tasks.yaml"), "--restart-time", "0us", flag, "0us"))
                .contains(flag + " \"0us\" must be positive");
    }
}
