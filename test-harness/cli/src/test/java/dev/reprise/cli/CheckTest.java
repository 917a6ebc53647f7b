package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.config.Configuration;
import dev.reprise.injection.internal.workload.Filter;
import dev.reprise.kernel.Cores;
import dev.reprise.postmortem.internal.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
    @TempDir
    Path directory;

    private static Object[] check(Class<?> law, Object... more) {
        return Stream.concat(Stream.of("check", law.getName(), "--duration", "100ms"), Arrays.stream(more))
                .toArray();
    }

    private Task<?> configured(JsonNode result, Task.Builder<?> task) throws IOException {
        Path file = Files.writeString(
                directory.resolve("agent.yaml"), result.get("configuration").asText());
        return Configuration.read(file).task(task);
    }

    @Test
    void anAcceptedLawHasItsSignalsStateAndCostsAndSettingsThatAFileTakes() throws IOException {
        JsonNode result = Run.json(check(Laws.Tracker.class));

        assertThat(result.get("accepted").asBoolean()).isTrue();
        assertThat(result.get("reason").isNull()).isTrue();
        assertThat(result.get("warnings")).isEmpty();
        assertThat(result.get("signals").findValuesAsText("name"))
                .contains("range", "sightings[0].x", "goal.y", "estimate.x", "corners[1].y");
        assertThat(result.at("/signals/0").toString()).isEqualTo("""
                {"name":"range","direction":"input","type":"double","unit":"m","min":0.0,"max":9.0,"allow_nan":true}""");
        assertThat(result.at("/state/paths/0/path").asText()).isEqualTo("recent");
        assertThat(result.at("/state/paths/0/type").asText()).isEqualTo("java.util.ArrayDeque of 8");
        assertThat(result.at("/costs/bare/allocated_bytes").asLong()).isPositive();
        JsonNode cost = result.at("/costs/same_core");
        assertThat(cost.get("shortest_period_us").asDouble())
                .isGreaterThan(3 * cost.get("p99_us").asDouble());
        assertThat(result.at("/costs/screened/median_us").asDouble()).isPositive();
        assertThat(result.at("/guard/activation").asDouble()).isEqualTo(0.001);
        Task<?> task = configured(result, Task.of("tracker", Laws.Tracker::new));
        assertThat(task.guardActivation()).isEmpty();
        boolean twoCores = Cores.detect().cores().length > 1;
        assertThat(task.placement()).isEqualTo(Placement.AUTO);
        assertThat(result.at("/defaults/placement").asText()).isEqualTo(twoCores ? "parallel" : "same-core");
        assertThat(result.at("/defaults/coverage").asText()).contains("guard auto", "not covered");
        assertThat(result.at("/costs/defaults/median_us").asDouble()).isPositive();
        String mode = twoCores ? "parallel" : "guarded";
        assertThat(task.period().toNanos() / 1_000)
                .isEqualTo(result.at("/costs/" + mode + "/shortest_period_us").asLong());
    }

    @Test
    void aGuardActivationIsMeasuredOnTheLawsOwnUnitsAndKeptInTheAdvice() throws IOException {
        JsonNode result = Run.json("check", "filter", "--duration", "50ms", "--guard-activation", "0.01");

        assertThat(result.at("/guard/units"))
                .extracting(JsonNode::asText)
                .containsExactly("int-add", "compare", "float-add", "float-multiply");
        assertThat(configured(result, Task.of("filter", Filter::new)).guardActivation())
                .hasValue(0.01);
        assertThat(Run.refusal("check", "filter", "--guard-activation", "2"))
                .contains("guard-activation", "between 0.00001 and 1");
    }

    @Test
    void aRefusalIsANegativeFindingAndItsWayOutCanBeTried() throws IOException {
        Run text = Run.of(check(Laws.Threaded.class));
        assertThat(text.status()).isEqualTo(1);
        assertThat(text.out()).contains("cannot be protected", "field worker", "--scratch PATH");

        Run json = Run.of(check(Laws.Threaded.class, "--json"));
        JsonNode refused = Json.MAPPER.readTree(json.out());
        assertThat(json.status()).isEqualTo(1);
        assertThat(refused.get("accepted").asBoolean(true)).isFalse();
        assertThat(refused.get("reason").asText()).startsWith("field worker");
        assertThat(refused.get("warnings").isArray() && refused.get("signals").isArray())
                .isTrue();

        String field = Laws.Threaded.class.getName() + "#worker";
        JsonNode accepted = Run.json(check(Laws.Threaded.class, "--scratch", field, "--period", "1h"));
        Task<?> task = configured(accepted, Task.of("threaded", Laws.Threaded::new));
        assertThat(task.scratch()).containsExactly(field);
        assertThat(task.period()).isEqualTo(Duration.ofHours(1));
    }

    @Test
    void aStateNearItsLimitIsAdvisedALargerOne() throws IOException {
        assertThat(Run.json(check(Laws.Wide.class, "--state-limit", "8KiB"))
                        .get("reason")
                        .asText())
                .contains("state-limit of 8 KiB");

        JsonNode result = Run.json(check(Laws.Wide.class, "--state-limit", "20KiB"));
        assertThat(configured(result, Task.of("wide", Laws.Wide::new)).stateLimit())
                .isEqualTo(32 << 10);
    }

    @Test
    void aWideLawFitsOneScreenAndNamesItsTable() {
        Run run = Run.of(check(Laws.Wide.class));
        assertThat(run.out().lines()).hasSizeLessThan(40).allMatch(line -> line.length() <= 110);
        assertThat(run.out())
                .containsPattern("samples +double\\[] of 2000")
                .containsPattern("table +constant +78")
                .contains("smaller fields", "other fields");
    }

    @Test
    void growthStaticScratchAndAPeriodThatIsTooShortAreWarnedOf() throws IOException {
        assertThat(Run.json(check(Laws.Hoarder.class, "--period", "1us")).get("warnings"))
                .map(JsonNode::asText)
                .anyMatch(warning -> warning.contains("still growing"))
                .anyMatch(warning -> warning.contains("static") && warning.contains("calls"))
                .anyMatch(warning -> warning.contains("1us leaves too little room"));
    }

    @Test
    void aLawThatWritesAStaticIsNotRunInParallel() throws IOException {
        JsonNode result = Run.json(check(Laws.Hoarder.class));
        assertThat(result.get("warnings"))
                .map(JsonNode::asText)
                .anyMatch(warning -> warning.contains("parallel") && warning.contains("calls"));
        assertThat(result.get("costs").has("parallel")).isFalse();
        assertThat(result.at("/defaults/placement").asText()).isIn("cross-core", "same-core");
    }

    @Test
    void theFlagThatAnApplicationNeedsIsNamedAndWhatALawPrintsIsDropped() throws Exception {
        ProcessBuilder builder = Run.process(check(Laws.Noisy.class, "--json"));
        builder.environment().put("JDK_JAVA_OPTIONS", "--add-opens=java.base/java.util=ALL-UNNAMED");
        Process process = builder.start();
        JsonNode result = Json.MAPPER.readTree(process.getInputStream().readAllBytes());

        assertThat(process.waitFor()).isZero();
        assertThat(result.get("jvm_flags"))
                .map(JsonNode::asText)
                .containsExactly("--add-opens java.base/java.util=ALL-UNNAMED");
    }

    @Test
    void badInputIsNoFinding() {
        assertThat(Run.refusal("check", "com.example.Missing")).contains("--classpath");
        assertThat(Run.refusal("check", "java.lang.String")).contains("does not implement");
        assertThat(Run.refusal("check", "brake", "--state-limit", "big")).contains("--state-limit \"big\"");
    }
}
