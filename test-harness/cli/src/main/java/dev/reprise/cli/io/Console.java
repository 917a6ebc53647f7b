package dev.reprise.cli.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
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
    public static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    @Option(names = "--json", description = "Print one JSON object, and nothing else, on standard output.")
    private boolean json;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    public static ObjectNode object() {
        return JSON.createObjectNode();
    }

    /** Microseconds, exactly, and with no fraction if they are whole. */
    public static BigDecimal micros(long nanos) {
        return nanos % 1_000 == 0 ? BigDecimal.valueOf(nanos / 1_000) : BigDecimal.valueOf(nanos, 3);
    }

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** A number to so many significant figures. */
    public static String figures(double value, int digits) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e13);
        return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
    }

    /** A size as a file or a flag takes it, rounded up to a whole KiB: {@code 4MiB}. */
    public static String size(long bytes) {
        long kibibytes = bytes / 1024 + (bytes % 1024 == 0 ? 0 : 1);
        return kibibytes % 1024 == 0 ? kibibytes / 1024 + "MiB" : kibibytes + "KiB";
    }

    public static String count(long number, String thing) {
        return format("%,d %s%s", number, thing, number == 1 ? "" : "s");
    }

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
            out().println(JSON.writerWithDefaultPrettyPrinter().writeValueAsString(object));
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
