package dev.reprise.cli.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Function;
import java.util.function.LongConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's output: short text for people, or with {@code --json} one object and nothing else. */
public final class Console {
    @Option(names = "--json", description = "Print one JSON object, and nothing else, on standard output.")
    private boolean json;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    public boolean json() {
        return json;
    }

    public PrintWriter out() {
        return requireNonNull(command).commandLine().getOut();
    }

    /** Prints a line for people. What came from a file cannot steer the terminal. */
    public void line(String text) {
        if (!json) {
            out().println(text.replaceAll("[\\p{Cc}&&[^\n]]", "?"));
        }
    }

    public void table(TextTable table) {
        table.lines().forEach(this::line);
    }

    public void warn(String text) {
        requireNonNull(command).commandLine().getErr().println("reprise: warning: " + text);
    }

    /** Prints the object, if JSON was asked for. */
    public void result(JsonNode object) throws IOException {
        if (json) {
            out().println(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(object));
        }
    }

    /** Does long work, which reports how much more it has done. In a terminal, a bar shows that. */
    public <T> T progress(String name, long total, Function<LongConsumer, T> work) {
        if (!inTerminal()) {
            return work.apply(done -> {});
        }
        try (ProgressBar bar = new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setMaxRenderedLength(100)
                .clearDisplayOnFinish()
                .build()) {
            return work.apply(bar::stepBy);
        }
    }

    @SuppressWarnings("SystemConsoleNull") // Newer JDKs are asked below.
    private static boolean inTerminal() {
        Object console = System.console();
        try {
            return console != null
                    && (Boolean) console.getClass().getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return console != null;
        }
    }
}
