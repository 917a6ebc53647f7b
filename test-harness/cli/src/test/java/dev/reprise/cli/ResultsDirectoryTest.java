package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsDirectoryTest {
    @TempDir
    Path directory;

    private Object[] inject(String out, Object... more) {
        return Stream.concat(Stream.of("inject", "--trials", 4, "--out", directory.resolve(out)), Stream.of(more))
                .toArray();
    }

    @Test
    void aCampaignDoesNotResumeOnceAFileOnItsClassPathHasChanged() throws IOException {
        Path helper = Files.writeString(directory.resolve("Helper.class"), "before");
        Run.json(inject("out", "--classpath", directory));
        assertThat(Run.of(inject("out", "--classpath", directory)).out()).contains("Resuming after 4 trials");
        Files.writeString(helper, "after");
        assertThat(Run.refusal(inject("out", "--classpath", directory))).contains("other files on the class path");
    }

    @ParameterizedTest
    @ValueSource(strings = {"code", "reprise", "jvm", "architecture"})
    void trialsFromElsewhereAreNeitherResumedNorMerged(String key) throws IOException {
        Run.json(inject("s0", "--shard", "0/2"));
        Run.json(inject("s1", "--shard", "1/2"));
        Path file = directory.resolve("s1/progress.json");
        Files.writeString(
                file,
                ((ObjectNode) Json.MAPPER.readTree(file.toFile()))
                        .put(key, "other")
                        .toString());
        assertThat(Run.refusal(inject("s1", "--shard", "1/2"))).contains("another campaign");
        assertThat(Run.refusal("merge", directory.resolve("s0"), directory.resolve("s1")))
                .contains("another campaign");
    }

    @Test
    void neitherMergeNorInjectOverwritesAnotherCampaignsResults() throws IOException {
        Run.json(inject("one"));
        Run.json(inject("other", "--seed", 2));
        assertThat(Run.refusal("merge", directory.resolve("one"), "--out", directory.resolve("other")))
                .contains("the seed 2, not 1");
        Run.json("merge", directory.resolve("one"), "--out", directory.resolve("merged"));
        assertThat(Run.refusal(inject("merged", "--seed", 2))).contains("the seed 1, not 2");
        Files.delete(directory.resolve("merged/progress.json"));
        assertThat(Run.refusal(inject("merged", "--seed", 2))).contains("results.json is not of this campaign");
    }

    /** The second shard lacks some settings and counts, and has wider buckets. */
    @Test
    void progressOfVersion1Opens() throws Exception {
        Path shards = Path.of(getClass().getResource("/progress/version-1").toURI());
        JsonNode merged = Run.json("merge", shards.resolve("shard-0"), shards.resolve("shard-1"));
        assertThat(merged.get("trials").asInt()).isEqualTo(6);
        assertThat(merged.get("wrong_jobs").asInt()).isEqualTo(97);
        assertThat(merged.at("/cells/0/detection_median_us").asDouble()).isBetween(1.024, 1.218);
    }

    @Test
    void theCsvHasEverySettingAndFigureOfTheJson() throws IOException {
        JsonNode json = Run.json(inject("out", "--shard", "1/2", "--seed", 7));
        List<String> lines = Files.readAllLines(directory.resolve("out/results.csv"));
        assertThat(lines.get(1)).startsWith("1,7,1,2,brake,");
        JsonNode cell = json.at("/cells/0");
        assertThat(lines.get(0).split(",", -1))
                .contains(Stream.of(json, cell, cell.get("settings"), cell.get("outcomes"))
                        .flatMap(JsonNode::propertyStream)
                        .filter(entry -> entry.getValue().isValueNode())
                        .map(Map.Entry::getKey)
                        .toArray(String[]::new));
        assertThat(json.has("intervals")).isFalse();
    }
}
