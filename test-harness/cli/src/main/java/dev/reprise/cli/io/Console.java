package dev.reprise.cli.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Lines;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's output: short text for people, or with {@code --json} one object and nothing else. */
public final class Console {
    private static final Pattern WITHIN_LINE_ENDS = Pattern.compile("(?s)[^\n](.*[^\n])?");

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

    /** Prints a line for people, and the blank ones that line ends before and after it ask for. What came from a file cannot steer the terminal. */
    public void line(String text) {
        if (!json) {
            out().println(WITHIN_LINE_ENDS
                    .matcher(text)
                    .replaceFirst(line -> Matcher.quoteReplacement(Lines.one(line.group()))));
        }
    }

    /** Prints text that is meant to have several lines. */
    public void lines(String text) {
        for (String each : text.split("\n", -1)) {
            line(each);
        }
    }

    public void table(TextTable table) {
        table.lines().forEach(this::line);
    }

    public void warn(String text) {
        requireNonNull(command).commandLine().getErr().println("reprise: warning: " + Lines.one(text));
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
