package dev.reprise.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.Version;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.kernel.Cores;
import dev.reprise.postmortem.internal.format.Json;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code reprise bench}. */
@Command(
        name = "reprise bench",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        description = "Measure what protection costs.",
        exitCodeOnExecutionException = Suite.FAILED,
        footer = "%nExamples:%n  ./reprise bench --quick%n  ./reprise bench --only 'array|paced'")
public final class Suite implements Callable<Integer> {
    static final String NO_LOG = "-Dorg.slf4j.simpleLogger.defaultLogLevel=off";

    static final int FAILED = 70;

    private static final String ALLOCATIONS = "allocated_bytes_per_job";

    /** Half-way between one run and two. */
    private static final double LEAST_FOR_TWO_RUNS = 1.5;

    @Mixin
    private Console console = new Console();

    @Option(
            names = "--quick",
            description =
                    "Only the headline ratios and the allocations, in under 45 s. All of it takes twenty minutes.")
    private boolean quick;

    @Option(
            names = "--only",
            paramLabel = "REGEX",
            description =
                    "Only the ratios, probes (start, paced, executive, epsilon, lockstep, defaults, threads, takeover) or allocations with such a name.")
    private Pattern only = Pattern.compile("");

    @Option(
            names = "--beside",
            paramLabel = "JAR",
            description = "Another version's reprise.jar, to time the laws with collections on both.")
    private @Nullable File beside;

    public static void main(String[] arguments) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
        System.exit(new CommandLine(new Suite())
                .setOut(new PrintWriter(System.out, true, UTF_8))
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        if (beside != null && !beside.isFile()) {
            System.err.println("reprise: --beside " + beside + " is no file");
            return 2;
        } else if (beside != null) {
            System.setProperty(Controllers.OTHER_JAR, beside.getAbsolutePath());
        }
        int micro = Work.linksFor(1_000);
        List<Ratio> ratios = Ratio.all(micro).stream()
                .limit(quick ? Ratio.QUICK : Long.MAX_VALUE)
                .filter(ratio -> chosen(ratio.name()))
                .toList();
        boolean twoCores = Cores.detect().cores().length > 1;
        List<String> probes = Probes.NAMES.stream()
                .filter(name -> !quick && chosen(name) && (twoCores || !name.startsWith("lockstep")))
                .toList();
        if (ratios.isEmpty() && probes.isEmpty() && !chosen(ALLOCATIONS)) {
            System.err.println("reprise: --only " + only + " matches nothing; try step, array or paced");
            return 2;
        }
        ObjectNode json = Json.object();
        TextTable table = new TextTable("ratio", "value", "target", "of", "over", "which is");

        List<String> failures = new ArrayList<>();
        Map<String, Double> figures = console.progress("bench", ratios.size() + probes.size(), done -> {
            for (Ratio ratio : ratios) {
                attempt(ratio.name(), () -> show(ratio, table, json), failures);
                done.accept(1);
            }
            Map<String, Double> found = new LinkedHashMap<>();
            for (String probe : probes) {
                attempt(probe, () -> found.putAll(Probes.run(probe, micro)), failures);
                done.accept(1);
            }
            return found;
        });
        if (!ratios.isEmpty()) {
            console.table(table);
        }
        show(ALLOCATIONS, chosen(ALLOCATIONS) ? Allocations.measure() : Map.of(), json);
        show("figures", figures, json);
        boolean merged = json.at("/ratios/stateless").asDouble(2) < LEAST_FOR_TWO_RUNS;
        if (merged) {
            console.line(
                    "A protected job costs less than two runs: this JIT has merged the replicas, so nothing is checked.");
        }
        console.result(json);
        failures.forEach(System.err::println);
        if (!failures.isEmpty()) {
            return FAILED;
        }
        return merged ? 1 : 0;
    }

    /** One measurement that fails must not cost the minutes of all the others. */
    private static void attempt(String name, Runnable measurement, List<String> failures) {
        try {
            measurement.run();
        } catch (IllegalStateException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            failures.add("reprise: " + name + " has no figure: " + trace);
        }
    }

    private boolean chosen(String name) {
        return only.matcher(name).find();
    }

    private static void show(Ratio ratio, TextTable table, ObjectNode json) {
        Ratio.Measured measured = ratio.measure();
        json.withObjectProperty("ratios").put(ratio.name(), measured.value());
        table.row(
                ratio.name(),
                Numbers.format(measured.value() < 0.1 ? "%.3f" : "%.2f", measured.value()),
                ratio.target(),
                Durations.format(measured.aboveNanos()),
                Durations.format(measured.belowNanos()),
                ratio.cases().get(1).replaceAll(":.*", ""));
    }

    private void show(String title, Map<String, Double> figures, ObjectNode json) {
        TextTable table = new TextTable(title.replace('_', ' '), "value");
        figures.forEach((name, value) -> {
            table.row(name, Numbers.figures(value, 3));
            json.withObjectProperty(title).put(name, value);
        });
        if (!figures.isEmpty()) {
            console.line("");
            console.table(table);
        }
    }
}
