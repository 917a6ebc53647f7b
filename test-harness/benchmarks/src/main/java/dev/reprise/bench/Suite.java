package dev.reprise.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.TextTable;
import dev.reprise.internal.text.Durations;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code reprise bench}. */
@Command(
        name = "reprise bench",
        mixinStandardHelpOptions = true,
        description = "Measure what protection costs.",
        footer = "%nExample:%n  ./reprise bench --quick")
public final class Suite implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Option(
            names = "--quick",
            description = "Only the headline ratios and the allocations, in under 45 s. The rest takes five minutes.")
    private boolean quick;

    @Option(names = "--only", paramLabel = "REGEX", description = "Only the ratios with such a name.")
    private String only = ".*";

    /** Each ratio's two cases. */
    private final Map<String, List<String>> ratios = new LinkedHashMap<>();

    public static void main(String[] arguments) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
        System.exit(new CommandLine(new Suite())
                .setOut(new PrintWriter(System.out, true, UTF_8))
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, RunnerException {
        int micro = Work.linksFor(1_000);
        choose(micro);
        Map<String, Double> nanos =
                time(ratios.values().stream().flatMap(List::stream).distinct().toArray(String[]::new));
        ObjectNode json = Console.object();
        TextTable table = new TextTable("ratio", "value", "of", "over", "which is");
        ratios.forEach((name, cases) -> {
            double above = nanos.getOrDefault(cases.get(0), Double.NaN);
            double below = nanos.getOrDefault(cases.get(1), Double.NaN);
            json.withObjectProperty("ratios").put(name, above / below);
            table.row(
                    name,
                    Console.format("%.2f", above / below),
                    Durations.format(above),
                    Durations.format(below),
                    cases.get(1).replaceAll(":.*", ""));
        });
        console.table(table);
        if (only.equals(".*")) {
            show("allocated_bytes_per_job", Allocations.measure(), json);
        }
        if (only.equals(".*") && !quick) {
            Map<String, Double> figures = probe("start", micro);
            figures.putAll(probe("paced", micro));
            figures.putAll(
                    probe("epsilon", micro, "-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xmx192m"));
            show("figures", figures, json);
        }
        console.result(json);
        return 0;
    }

    private void choose(int micro) {
        ratio("step_1us", "reprise:" + micro, "bare:" + micro);
        ratio("step_10us", "reprise:" + 10 * micro, "bare:" + 10 * micro);
        ratio("step_1us_journaled", "journaled:" + micro, "bare:" + micro);
        if (quick) {
            return;
        }
        ratio("step_100ns", "reprise:" + micro / 10, "bare:" + micro / 10);
        ratio("step_10us_journaled", "journaled:" + 10 * micro, "bare:" + 10 * micro);
        for (String name : List.of(
                "by-hand",
                "resilience4j",
                "failsafe",
                "guard-never",
                "guard-always",
                "cross-core",
                "transient",
                "many-tasks")) {
            ratio("step_1us_" + name.replace('-', '_'), name + ':' + micro, "bare:" + micro);
        }
        for (String name : List.of("new-fault", "recurrence", "brake-guard")) {
            ratio(name.replace('-', '_'), name + ":0", "bare:" + micro);
        }
        ratio("stateless", "stateless:0", "stateless-bare:0");
        IntStream.of(16, 160, 1_600)
                .forEach(signals -> ratio("signals_" + signals, "array:" + signals, "array-copy:" + signals));
    }

    private void ratio(String name, String above, String below) {
        if (Pattern.compile(only).matcher(name).find()) {
            ratios.put(name, List.of(above, below));
        }
    }

    /** The quickest iteration of each case, which a busy neighbour sways least. */
    private static Map<String, Double> time(String[] cases) throws RunnerException {
        Map<String, Double> nanos = new HashMap<>();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(CaseBenchmark.class.getSimpleName())
                        .param("chosen", cases)
                        .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(1)
                        .warmupIterations(2)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(12)
                        .measurementTime(TimeValue.milliseconds(200))
                        .jvmArgsAppend("-Dorg.slf4j.simpleLogger.defaultLogLevel=off")
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            nanos.put(
                    result.getParams().getParam("chosen"),
                    result.getPrimaryResult().getStatistics().getMin());
        }
        return nanos;
    }

    private static Map<String, Double> probe(String name, int micro, String... flags) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(flags));
        command.addAll(List.of(
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName(),
                name,
                String.valueOf(micro)));
        String output = new String(
                new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                UTF_8);
        Map<String, Double> figures = new LinkedHashMap<>();
        Pattern.compile("figure (\\S+) (\\S+)")
                .matcher(output)
                .results()
                .forEach(line -> figures.put(line.group(1), Double.valueOf(line.group(2))));
        if (figures.isEmpty()) {
            throw new IllegalStateException("the probe " + name + " failed:\n" + output);
        }
        return figures;
    }

    private void show(String title, Map<String, Double> figures, ObjectNode json) {
        TextTable table = new TextTable(title.replace('_', ' '), "value");
        figures.forEach((name, value) -> {
            table.row(name, Console.figures(value, 3));
            json.withObjectProperty(title).put(name, value);
        });
        console.line("");
        console.table(table);
    }
}
