package dev.reprise.cli.campaign;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.injection.internal.campaign.CampaignSpec;
import dev.reprise.injection.internal.campaign.Cell;
import dev.reprise.injection.internal.live.FlipCampaign;
import dev.reprise.injection.internal.live.FlipTally;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code reprise inject} with a real fault, whose trials run in real time and so have counts of their own. */
final class FlipRun {
    private static final int MOST_LINES = 5;

    private final CampaignSpec spec;
    private final Console console;

    FlipRun(CampaignSpec spec, Console console) {
        this.spec = spec;
        this.console = console;
    }

    /** @throws IllegalArgumentException if only some of the cells are, or another flag cannot go with them */
    static boolean isWanted(CampaignSpec spec) {
        long real = spec.cells().stream().filter(Cell::isReal).count();
        if (real > 0 && real < spec.cells().size()) {
            throw new IllegalArgumentException(
                    "--fault register, code, constant and heap cannot be swept with simulated faults; run them as a campaign of their own");
        } else if (real > 0 && spec.trial() >= 0) {
            throw new IllegalArgumentException(
                    "--trial cannot repeat a real flip, since the machine chooses its moment; leave it out");
        }
        return real > 0;
    }

    void run() throws IOException {
        Path out =
                spec.out() == null ? null : Files.createDirectories(spec.out()).resolve("registers.json");
        List<FlipCampaign> campaigns = new ArrayList<>();
        spec.cells().forEach(cell -> spec.within(cell, () -> campaigns.add(new FlipCampaign(spec, cell))));
        long each = (spec.trials() - spec.shard() + spec.shards() - 1) / spec.shards();
        List<FlipTally> tallies = console.progress(
                "flips",
                each * campaigns.size(),
                advance -> campaigns.stream()
                        .map(campaign -> {
                            try {
                                return campaign.run(() -> advance.accept(1));
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        })
                        .toList());
        print(
                tallies,
                campaigns.stream()
                        .map(campaign -> Durations.format((double) campaign.boundNanos()))
                        .distinct()
                        .collect(Collectors.joining(" or ")));
        ObjectNode json = counts(
                Json.object()
                        .put("version", 1)
                        .put("seed", spec.seed())
                        .put("shard", spec.shard())
                        .put("shards", spec.shards()),
                tallies);
        ArrayNode cells = json.putArray("cells");
        for (int i = 0; i < tallies.size(); i++) {
            ObjectNode cell = cells.addObject();
            ObjectNode settings = cell.putObject("settings");
            spec.cells().get(i).values().forEach((key, value) -> settings.put(name(key), value));
            ArrayNode exceptions = counts(cell, List.of(tallies.get(i)))
                    .put("bound_us", campaigns.get(i).boundNanos() / 1_000)
                    .putArray("exceptions");
            tallies.get(i)
                    .exceptions()
                    .forEach(trial -> exceptions
                            .addObject()
                            .put("trial", trial.number())
                            .put("outcome", name(trial.outcome()))
                            .put("story", trial.story()));
        }
        if (out != null) {
            Files.writeString(out, json.toPrettyString() + '\n');
            console.line("\nResults: " + out);
        }
        console.result(json);
    }

    private void print(List<FlipTally> tallies, String bound) {
        TextTable table = new TextTable(
                "settings",
                "flips",
                "wrong output",
                "stopped",
                "recovered",
                "no effect",
                "crashes",
                "takeovers",
                "condemned",
                "longest gap");
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < tallies.size(); i++) {
            FlipTally tally = tallies.get(i);
            String settings = spec.cells().size() == 1
                    ? spec.cells().get(i).flags()
                    : spec.cells().get(i).flagsAmong(spec.cells());
            List<Object> row = new ArrayList<>(List.of(settings, tally.trials()));
            Stream.of(FlipTally.Outcome.values()).map(tally::count).forEach(row::add);
            row.addAll(List.of(tally.crashes(), tally.takeovers(), tally.condemned(), Durations.format((double)
                    tally.longestGapNanos())));
            table.row(row);
            tally.exceptions().stream()
                    .limit(MOST_LINES)
                    .forEach(trial -> lines.add((tallies.size() == 1 ? "" : settings + ", ") + "flip " + trial.number()
                            + ": " + trial.story()));
        }
        console.table(table);
        console.line("\nRecovered: the flip had an effect, and right outputs flowed again within " + bound
                + ". Stopped: they did not.");
        lines.forEach(console::line);
    }

    private static ObjectNode counts(ObjectNode json, List<FlipTally> tallies) {
        ToLongFunction<ToLongFunction<FlipTally>> sum =
                count -> tallies.stream().mapToLong(count).sum();
        ObjectNode outcomes =
                json.put("trials", sum.applyAsLong(FlipTally::trials)).putObject("outcomes");
        for (FlipTally.Outcome outcome : FlipTally.Outcome.values()) {
            outcomes.put(name(outcome), sum.applyAsLong(tally -> tally.count(outcome)));
        }
        return json.put("crashes", sum.applyAsLong(FlipTally::crashes))
                .put("takeovers", sum.applyAsLong(FlipTally::takeovers))
                .put("condemned", sum.applyAsLong(FlipTally::condemned))
                .put(
                        "longest_gap_us",
                        tallies.stream()
                                        .mapToLong(FlipTally::longestGapNanos)
                                        .max()
                                        .orElse(0)
                                / 1_000);
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
