package dev.reprise.postmortem.internal.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.campaign.Cell;
import dev.reprise.injection.internal.campaign.Results;
import dev.reprise.injection.internal.model.Interval;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.postmortem.internal.format.CsvFile;
import dev.reprise.postmortem.internal.format.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A campaign's results for programs: JSON, and CSV with a row for each cell. */
public final class ResultsData {
    private static final int VERSION = 1;

    /** Scripts may count columns, so a new one goes at the end. */
    private static final List<String> COLUMNS = List.of("""
            version seed shard shards
            workload fault activation active benign unit effect aimed target cores protection placement guard retry
            idle_tests period jobs
            trials wrong_output fail_safe recovered no_effect
            wrong_output_low wrong_output_high fail_safe_low fail_safe_high
            recovered_low recovered_high no_effect_low no_effect_high
            wrong_jobs hangs healthy_cores_quarantined transients_quarantined
            wrong_jobs_per_trial detection_median_us detection_p99_us
            state_limit constant scratch inputs replicas frames registers standby guard_activation every_core pattern
            checkpoint_interval rollbacks_to_last rollbacks_to_earlier tunable""".split("\\s+", -1));

    private ResultsData() {}

    /** The top level has only sums: a share or a quantile over different cells would describe no experiment. */
    public static ObjectNode json(Results results) {
        Tally total = new Tally();
        results.tallies().forEach(total::add);
        ObjectNode json = counts(heading(results), total);
        ArrayNode cells = json.putArray("cells");
        for (int i = 0; i < results.cells().size(); i++) {
            Tally tally = results.tallies().get(i);
            estimates(cell(cells.addObject(), results.cells().get(i), tally), tally);
        }
        return json;
    }

    static String csv(Results results) {
        StringBuilder text = new StringBuilder(CsvFile.row(COLUMNS)).append('\n');
        for (JsonNode cell : json(results).required("cells")) {
            ObjectNode row = heading(results);
            Stream.of(cell, cell.required("settings"), cell.required("outcomes"))
                    .forEach(part -> part.forEachEntry(row::set));
            cell.required("intervals")
                    .forEachEntry(
                            (outcome, ends) -> ends.forEachEntry((end, share) -> row.set(outcome + '_' + end, share)));
            text.append(CsvFile.row(COLUMNS.stream()
                            .map(column -> row.required(column).asText(""))
                            .toList()))
                    .append('\n');
        }
        return text.toString();
    }

    /** Adds a cell's settings, and what was counted in it. */
    static ObjectNode cell(ObjectNode json, Cell cell, Tally tally) {
        ObjectNode settings = json.putObject("settings");
        cell.values().forEach((key, value) -> settings.put(name(key), value));
        ObjectNode first = counts(json, tally).putObject("first_trials");
        for (TrialOutcome outcome : TrialOutcome.values()) {
            tally.examples(outcome).forEach(first.putArray(name(outcome))::add);
        }
        return json;
    }

    static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static ObjectNode heading(Results results) {
        return Json.object()
                .put("version", VERSION)
                .put("seed", results.seed())
                .put("shard", results.shard())
                .put("shards", results.shards());
    }

    private static ObjectNode counts(ObjectNode json, Tally tally) {
        ObjectNode outcomes = json.put("trials", tally.trials()).putObject("outcomes");
        Arrays.stream(TrialOutcome.values()).forEach(outcome -> outcomes.put(name(outcome), tally.count(outcome)));
        Arrays.stream(Tally.Count.values()).forEach(count -> json.put(name(count), tally.count(count)));
        return json;
    }

    private static void estimates(ObjectNode json, Tally tally) {
        ObjectNode intervals = json.putObject("intervals");
        for (TrialOutcome outcome : TrialOutcome.values()) {
            Interval interval = tally.interval(outcome);
            intervals.putObject(name(outcome)).put("low", interval.low()).put("high", interval.high());
        }
        json.put("wrong_jobs_per_trial", tally.wrongJobsEachTrial())
                .put("detection_median_us", micros(tally.detectionNanos(0.5)))
                .put("detection_p99_us", micros(tally.detectionNanos(0.99)));
    }

    private static @Nullable Double micros(OptionalDouble nanos) {
        return nanos.isPresent() ? Double.valueOf(Numbers.figures(nanos.getAsDouble() / 1e3, 3)) : null;
    }
}
