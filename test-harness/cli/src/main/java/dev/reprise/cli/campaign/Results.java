package dev.reprise.cli.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.CsvFile;
import dev.reprise.cli.io.OutputFile;
import dev.reprise.cli.io.TextTable;
import dev.reprise.cli.page.Page;
import dev.reprise.injection.internal.model.Interval;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A campaign's results, as a table, JSON, CSV and a page. They hold no timing, so merged shards give the same bytes. */
record Results(List<Cell> cells, List<Tally> tallies, long seed) {
    private static final int MOST_CURVES = 12;

    void publish(Console console, @Nullable Path out) throws IOException {
        String shared = Arrays.stream(Key.values())
                .filter(key -> !varies(key)
                        && !value(key).isEmpty()
                        && (key.compareTo(Key.ACTIVATION) <= 0
                                || key == Key.CORES
                                || key == Key.PROTECTION
                                || !value(key).equals(key.usual)))
                .map(key -> Names.of(key) + ' ' + value(key))
                .collect(Collectors.joining(", ", "", ", seed " + seed))
                .replaceFirst("^, ", "");
        console.line(shared + "\n");
        console.table(table());
        rerun().ifPresent(line -> console.line("\n" + line));
        console.result(json());
        if (out != null) {
            OutputFile.write(out.resolve("results.json"), json().toPrettyString() + '\n');
            OutputFile.write(out.resolve("results.csv"), csv());
            page(shared).write(out.resolve("report.html"));
            console.line("\nResults: " + out.resolve("report.html") + ", results.csv, results.json");
        }
    }

    private TextTable table() {
        List<Key> swept = swept();
        TextTable table = new TextTable(Stream.concat(
                        swept.stream().map(Names::of),
                        Stream.of(
                                "trials",
                                "wrong output",
                                "95% interval",
                                "fail-safe",
                                "hung",
                                "recovered",
                                "no effect",
                                "wrong jobs/trial",
                                "detected in",
                                "wrongly quarantined"))
                .toList());
        for (int i = 0; i < cells.size(); i++) {
            Tally tally = tallies.get(i);
            Interval interval = tally.interval(TrialOutcome.WRONG_OUTPUT);
            List<Object> row =
                    new ArrayList<>(swept.stream().map(cells.get(i)::get).toList());
            row.addAll(List.of(
                    tally.trials(),
                    tally.count(TrialOutcome.WRONG_OUTPUT),
                    (interval.low() == 0 ? "< " : Console.figures(100 * interval.low(), 3) + " to ")
                            + Console.figures(100 * interval.high(), 3)
                            + '%',
                    tally.count(TrialOutcome.FAIL_SAFE),
                    tally.count(Tally.Count.HANGS),
                    tally.count(TrialOutcome.RECOVERED),
                    tally.count(TrialOutcome.NO_EFFECT),
                    Console.figures(wrongEachTrial(tally), 3),
                    tally.detectionNanos(0.5).stream()
                            .mapToObj(Durations::format)
                            .findFirst()
                            .orElse("-"),
                    tally.count(Tally.Count.HEALTHY_CORES_QUARANTINED)));
            table.row(row);
        }
        return table;
    }

    private Optional<String> rerun() {
        return IntStream.range(0, cells.size())
                .filter(i -> tallies.get(i).count(TrialOutcome.WRONG_OUTPUT) > 0)
                .boxed()
                .min(Comparator.comparing(i -> cells.get(i).get(Key.PROTECTION).equals("none")))
                .map(i -> ("To see a wrong output get through: reprise inject "
                                + cells.get(i).flags() + " --seed " + seed + " --trial "
                                + tallies.get(i)
                                        .examples(TrialOutcome.WRONG_OUTPUT)
                                        .get(0))
                        .replace("  ", " "));
    }

    ObjectNode json() {
        Tally total = new Tally();
        tallies.forEach(total::add);
        ObjectNode json = figures(Console.object().put("seed", seed), total);
        ArrayNode list = json.putArray("cells");
        for (int i = 0; i < cells.size(); i++) {
            ObjectNode cell = list.addObject();
            cells.get(i)
                    .values()
                    .forEach((key, value) -> cell.withObjectProperty("settings").put(snake(key), value));
            figures(cell, tallies.get(i));
        }
        return json;
    }

    private static ObjectNode figures(ObjectNode json, Tally tally) {
        json.put("trials", tally.trials());
        for (TrialOutcome outcome : TrialOutcome.values()) {
            json.withObjectProperty("outcomes").put(snake(outcome), tally.count(outcome));
            Interval interval = tally.interval(outcome);
            json.withObjectProperty("intervals")
                    .putObject(snake(outcome))
                    .put("low", interval.low())
                    .put("high", interval.high());
            tally.examples(outcome)
                    .forEach(json.withObjectProperty("first_trials").putArray(snake(outcome))::add);
        }
        Arrays.stream(Tally.Count.values()).forEach(count -> json.put(snake(count), tally.count(count)));
        json.put("wrong_outputs_per_trial", wrongEachTrial(tally));
        json.put("detection_median_us", micros(tally.detectionNanos(0.5)))
                .put("detection_p99_us", micros(tally.detectionNanos(0.99)));
        return json;
    }

    private String csv() {
        StringBuilder text = new StringBuilder();
        for (JsonNode cell : json().required("cells")) {
            Map<String, Object> row = new LinkedHashMap<>();
            cell.required("settings").forEachEntry((key, value) -> row.put(key, value.asText()));
            cell.forEachEntry((key, value) -> {
                if (key.equals("outcomes")) {
                    value.forEachEntry((outcome, count) -> row.put(outcome, count.asLong()));
                } else if (key.equals("intervals")) {
                    value.forEachEntry((outcome, ends) ->
                            ends.forEachEntry((end, share) -> row.put(outcome + '_' + end, share.asDouble())));
                } else if (value.isValueNode()) {
                    row.put(key, value.isNull() ? "" : value.numberValue());
                }
            });
            text.append(text.isEmpty() ? CsvFile.row(List.copyOf(row.keySet())) + '\n' : "")
                    .append(CsvFile.row(List.copyOf(row.values())))
                    .append('\n');
        }
        return text.toString();
    }

    private Page page(String shared) {
        Page page = new Page("Fault-injection campaign").note(shared);
        ObjectNode shares = page.chart("shares", "Outcomes, as shares of the trials");
        List.of("wrong output", "fail-safe", "recovered", "no effect").forEach(shares.putArray("parts")::add);
        ObjectNode intervals = page.chart(
                "intervals",
                "Trials with a wrong output, with 95% intervals. Where there was none, the line ends at the upper bound.");
        ObjectNode detection = page.chart(
                "lines", "Time from the start of a fault to the agent's first report, among the trials that had one");
        detection.put("x", "µs").put("logX", true).put("y", "share").put("step", true);
        for (int i = 0; i < cells.size(); i++) {
            Tally tally = tallies.get(i);
            String label = swept().stream()
                    .map(cells.get(i)::get)
                    .filter(value -> !value.isEmpty())
                    .collect(Collectors.joining(" · "));
            ArrayNode counts =
                    shares.withArray("rows").addObject().put("label", label).putArray("counts");
            Arrays.stream(TrialOutcome.values()).forEach(outcome -> counts.add(tally.count(outcome)));
            Interval interval = tally.interval(TrialOutcome.WRONG_OUTPUT);
            intervals
                    .withArray("rows")
                    .addObject()
                    .put("label", label)
                    .put("low", interval.low())
                    .put("high", interval.high())
                    .put(
                            "value",
                            (double) tally.count(TrialOutcome.WRONG_OUTPUT) / (double) Math.max(1, tally.trials()));
            if (!tally.detections().isEmpty() && detection.withArray("series").size() < MOST_CURVES) {
                curve(detection.withArray("series").addObject().put("label", label), tally);
            }
        }
        page.heading("Counts").table(table());
        rerun().ifPresent(page::note);
        return page;
    }

    private static void curve(ObjectNode series, Tally tally) {
        double all = (double)
                tally.detections().values().stream().mapToLong(Long::longValue).sum();
        long seen = 0;
        for (Map.Entry<Integer, Long> bucket : tally.detections().entrySet()) {
            seen += bucket.getValue();
            series.withArray("x").add(Tally.bucketNanos(bucket.getKey()) / 1e3);
            series.withArray("y").add((double) seen / all);
        }
    }

    /** The keys that tell the cells apart; with one cell, its protection. */
    private List<Key> swept() {
        List<Key> keys = Arrays.stream(Key.values()).filter(this::varies).toList();
        return keys.isEmpty() ? List.of(Key.PROTECTION) : keys;
    }

    private boolean varies(Key key) {
        return cells.stream()
                        .map(cell -> cell.get(key))
                        .filter(value -> !value.isEmpty())
                        .distinct()
                        .count()
                > 1;
    }

    private String value(Key key) {
        return cells.stream()
                .map(cell -> cell.get(key))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
    }

    private static double wrongEachTrial(Tally tally) {
        return (double) tally.count(Tally.Count.WRONG_OUTPUTS) / (double) Math.max(1, tally.trials());
    }

    private static @Nullable Double micros(OptionalDouble nanos) {
        return nanos.isPresent() ? Double.valueOf(Console.figures(nanos.getAsDouble() / 1e3, 3)) : null;
    }

    private static String snake(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
