package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command, in this JVM. */
record Run(int status, String out, String err) {
    static final Path CONFIG = Path.of(System.getProperty("reprise.root"), "config");

    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    static JsonNode json(Object... arguments) throws IOException {
        Run run =
                of(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray());
        assertThat(run.status).as(run.err).isLessThan(2);
        return Json.MAPPER.readTree(run.out);
    }

    /** In a process of its own. */
    static Process start(Object... arguments) throws IOException {
        return process(arguments).start();
    }

    static ProcessBuilder process(Object... arguments) {
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + CONFIG.resolve("journal.jvm-options"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        return new ProcessBuilder(Stream.concat(java, Arrays.stream(arguments))
                        .map(String::valueOf)
                        .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    /** Checks that the input is refused with one message, and returns it. */
    static String refusal(Object... arguments) {
        Run run = of(arguments);
        assertThat(List.of(run.status, run.out)).as(run.err).containsExactly(2, "");
        assertThat(run.err.lines().filter(line -> !line.contains("warning"))).hasSize(1);
        return run.err;
    }
}
