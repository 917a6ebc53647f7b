package dev.reprise.postmortem.internal.results;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.campaign.Cell;
import dev.reprise.injection.internal.campaign.Key;
import dev.reprise.injection.internal.campaign.Progress;
import dev.reprise.injection.internal.campaign.Provenance;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.internal.base.text.Names;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.format.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The file from which a campaign resumes, and which {@code merge} reads. Every later Reprise must open it, so a setting that
 * it lacks is at its default, and a count that it lacks is 0.
 */
public final class ProgressFile {
    static final String NAME = "progress.json";

    private static final int VERSION = 1;

    private ProgressFile() {}

    public static void write(Progress progress, Path directory) throws IOException {
        Provenance provenance = progress.provenance();
        ObjectNode json = Json.object()
                .put("version", VERSION)
                .put("code", provenance.code())
                .put("reprise", provenance.reprise())
                .put("jvm", provenance.jvm())
                .put("architecture", provenance.architecture())
                .put("classpath", progress.classPath())
                .put("trials", progress.trials())
                .put("seed", progress.seed())
                .put("shard", progress.shard())
                .put("shards", progress.shards())
                .put("buckets_per_octave", Tally.BUCKETS_EACH_OCTAVE);
        ArrayNode cells = json.putArray("cells");
        for (int i = 0; i < progress.cells().size(); i++) {
            Tally tally = progress.tallies().get(i);
            ObjectNode detections = ResultsData.cell(
                            cells.addObject(), progress.cells().get(i), tally)
                    .putObject("detections");
            tally.detections().forEach((bucket, count) -> detections.put(bucket.toString(), count));
        }
        OutputFile.write(directory.resolve(NAME), json.toString());
    }

    public static Progress read(Path directory) throws IOException {
        Path file = directory.resolve(NAME);
        if (Files.notExists(file)) {
            throw new IllegalArgumentException(directory + " holds no campaign; run inject with --out " + directory);
        }
        try {
            return progress(Json.MAPPER.readTree(file.toFile()));
        } catch (JacksonException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    file + " is damaged, or of a later version; run that shard again in a new directory", e);
        }
    }

    private static Progress progress(JsonNode json) {
        int shard = json.path("shard").asInt(0);
        int shards = json.path("shards").asInt(1);
        int bucketsEachOctave = json.path("buckets_per_octave").asInt(Tally.BUCKETS_EACH_OCTAVE);
        List<JsonNode> cells = json.required("cells").valueStream().toList();
        if (json.required("version").asInt() != VERSION) {
            throw new IllegalArgumentException("its version is not " + VERSION);
        } else if (shard < 0 || shard >= shards || bucketsEachOctave < 1 || cells.isEmpty()) {
            throw new IllegalArgumentException("its shard, buckets or cells are impossible");
        }
        return new Progress(
                cells.stream().map(cell -> cell(cell.required("settings"))).toList(),
                new Provenance(
                        json.path("code").asText(),
                        json.path("reprise").asText(),
                        json.path("jvm").asText(),
                        json.path("architecture").asText()),
                json.path("classpath").asText(),
                json.required("trials").asLong(),
                json.required("seed").asLong(),
                shard,
                shards,
                cells.stream().map(cell -> tally(cell, bucketsEachOctave)).toList());
    }

    private static Cell cell(JsonNode settings) {
        Map<Key, String> values = new EnumMap<>(Key.class);
        Arrays.stream(Key.values()).forEach(key -> values.put(key, key.usual));
        // An unknown setting is refused: without it, cells that differ would look alike.
        settings.forEachEntry((name, value) -> values.put(Names.parse(name, Key.class), value.asText()));
        return Cell.of(values);
    }

    private static Tally tally(JsonNode json, int bucketsEachOctave) {
        Tally tally = new Tally();
        for (TrialOutcome outcome : TrialOutcome.values()) {
            String name = ResultsData.name(outcome);
            tally.add(
                    outcome,
                    json.path("outcomes").path(name).asLong(),
                    json.path("first_trials")
                            .path(name)
                            .valueStream()
                            .map(JsonNode::asLong)
                            .toList());
        }
        for (Tally.Count count : Tally.Count.values()) {
            tally.add(count, json.path(ResultsData.name(count)).asLong());
        }
        json.path("detections").forEachEntry((bucket, count) -> {
            double middleOctave = (Integer.parseInt(bucket) + 0.5) / bucketsEachOctave;
            tally.addDetections((int) (middleOctave * Tally.BUCKETS_EACH_OCTAVE), count.asLong());
        });
        return tally;
    }
}
