package dev.reprise.cli.campaign;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.io.OutputFile;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.internal.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * How far one shard of a campaign has come. It is the file from which a campaign resumes, and which {@code merge} reads.
 *
 * @param code a hash of each cell's law, so that trials of a law that has changed are not added to the old ones
 * @param tallies for each cell, the sum of the shard's first trials
 */
record Progress(List<Cell> cells, List<Long> code, long trials, long seed, int shard, int shards, List<Tally> tallies) {
    static final String FILE = "progress.json";

    private static final int VERSION = 1;

    /** How many trials of each cell fall to this shard. */
    long share() {
        return trials / shards + (shard < trials % shards ? 1 : 0);
    }

    long done() {
        return tallies.stream().mapToLong(Tally::trials).sum();
    }

    boolean sameCampaign(Progress other) {
        return cells.equals(other.cells)
                && code.equals(other.code)
                && trials == other.trials
                && seed == other.seed
                && shards == other.shards;
    }

    void write(Path directory) throws IOException {
        ObjectNode json = Console.object()
                .put("version", VERSION)
                .put("trials", trials)
                .put("seed", seed)
                .put("shard", shard)
                .put("shards", shards);
        ArrayNode list = json.putArray("cells");
        for (int i = 0; i < cells.size(); i++) {
            ObjectNode cell = list.addObject().put("code", code.get(i));
            Tally tally = tallies.get(i);
            cells.get(i)
                    .values()
                    .forEach((key, value) -> cell.withObjectProperty("settings").put(Names.of(key), value));
            for (TrialOutcome outcome : TrialOutcome.values()) {
                ObjectNode counted = cell.putObject(Names.of(outcome)).put("trials", tally.count(outcome));
                tally.examples(outcome).forEach(counted.putArray("first")::add);
            }
            Arrays.stream(Tally.Count.values()).forEach(count -> cell.put(Names.of(count), tally.count(count)));
            ObjectNode detections = cell.putObject("detections");
            tally.detections().forEach((bucket, count) -> detections.put(bucket.toString(), count));
        }
        OutputFile.write(directory.resolve(FILE), json.toString());
    }

    static Progress read(Path directory) throws IOException {
        Path file = directory.resolve(FILE);
        if (Files.notExists(file)) {
            throw new IllegalArgumentException(directory + " holds no campaign; run inject with --out " + directory);
        }
        try {
            JsonNode json = Console.JSON.readTree(file.toFile());
            if (json.required("version").asInt() != VERSION
                    || json.required("shards").asInt() < 1) {
                throw new IllegalArgumentException("version");
            }
            List<JsonNode> cells = json.required("cells").valueStream().toList();
            return new Progress(
                    cells.stream().map(Progress::cell).toList(),
                    cells.stream().map(cell -> cell.required("code").asLong()).toList(),
                    json.required("trials").asLong(),
                    json.required("seed").asLong(),
                    json.required("shard").asInt(),
                    json.required("shards").asInt(),
                    cells.stream().map(Progress::tally).toList());
        } catch (JacksonException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    file + " is damaged, or of a later version; run that shard again in a new directory", e);
        }
    }

    private static Cell cell(JsonNode json) {
        Map<Key, String> values = new EnumMap<>(Key.class);
        Arrays.stream(Key.values())
                .forEach(key -> values.put(
                        key, json.required("settings").required(Names.of(key)).asText()));
        return new Cell(values);
    }

    private static Tally tally(JsonNode json) {
        Tally tally = new Tally();
        for (TrialOutcome outcome : TrialOutcome.values()) {
            JsonNode counted = json.required(Names.of(outcome));
            tally.add(
                    outcome,
                    counted.required("trials").asLong(),
                    counted.required("first")
                            .valueStream()
                            .map(JsonNode::asLong)
                            .toList());
        }
        Arrays.stream(Tally.Count.values())
                .forEach(
                        count -> tally.add(count, json.required(Names.of(count)).asLong()));
        json.required("detections")
                .forEachEntry((bucket, count) -> tally.addDetections(Integer.parseInt(bucket), count.asLong()));
        return tally;
    }
}
