package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.injection.internal.workload.Brake;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code plan} with several cores, chains, priorities and guards. */
class PlanSystemsTest {
    private static final String CHAIN = """
            name,period_ms,wcet_us,after,max_age_ms,max_jitter_us,criticality,priority
            estimator,5,400,,,0,high,40
            gyro,5,100,,,,3,30
            controller,10,600,estimator gyro,4.5,,2,20
            """;

    @TempDir
    Path directory;

    private Path file(String text) throws IOException {
        return Files.writeString(directory.resolve("tasks.csv"), text);
    }

    private static List<String> column(JsonNode list, String key) {
        return StreamSupport.stream(list.spliterator(), false)
                .map(entry -> entry.path(key).asText())
                .toList();
    }

    @Test
    void theShippedSystemGetsACoreForEachSlotAndAPlanForEachLostCore() throws IOException {
        Path page = directory.resolve("plan.html");
        JsonNode plan = Run.json("plan", Run.CONFIG.resolve("system.csv"), "--cores", 3, "--html", page);
        assertThat(column(plan.get("slots"), "core")).containsOnly("0", "1", "2");
        assertThat(column(plan.get("tasks"), "placement")).containsOnly("cross-core");
        assertThat(plan.at("/tasks/0/jitter_us").asInt(-1)).isZero();
        assertThat(plan.at("/tasks/0").has("age_us")).isFalse();
        assertThat(plan.at("/tasks/1/age_us").asInt()).isBetween(1_600, 4_000);
        assertThat(column(plan.get("fallbacks"), "cores")).containsExactly("2", "1");
        assertThat(column(plan.at("/fallbacks/1/tasks"), "protection")).containsExactly("tem", "tem", "tem", "none");
        assertThat(page).content().contains("Core 2.", "logger unprotected");
    }

    @Test
    void aSetThatNoTableCanHoldIsPointedToPreemptionAndGetsItsResponseTimes() throws IOException {
        Path tasks = file("name,period,wcet\nslow,100ms,5ms\nfast,1ms,50us\n");
        assertThat(Run.of("plan", tasks).out()).contains("tasks.csv:2: task slow", "There is a plan with --preemptive");
        JsonNode plan = Run.json("plan", tasks, "--preemptive", "--fault-interval", "20ms");
        assertThat(column(plan.get("tasks"), "priority")).containsExactly("1", "2");
        // The slow task's two runs and a third, and 17 jobs of the fast one.
        assertThat(column(plan.get("tasks"), "response_us")).containsExactly("16700", "150");
        assertThat(plan.get("shortest_fault_interval_us").asInt()).isEqualTo(6_250);
        assertThat(Run.of("plan", tasks, "--preemptive", "--fault-interval", "6249us")
                        .out())
                .contains("No plan", "survive is 6250us");
    }

    @Test
    void prioritiesThatLookUpsideDownGetAWarning() throws IOException {
        String table = "name,period,wcet,priority\nfast,1ms,50us,1\nslow,2ms,50us,2\n";
        assertThat(Run.of("plan", file(table), "--preemptive").err()).contains("larger number");
        assertThat(Run.of("plan", file(table.replace(",1\n", ",3\n")), "--preemptive")
                        .err())
                .isEmpty();
    }

    @Test
    void unevenSamplingIsPointedOutAndALimitEndsIt() throws IOException {
        Path tasks = file("name,period,wcet,protection\nfast,2ms,500us,none\nslow,4ms,2500us,none\n");
        assertThat(Run.of("plan", tasks).out()).contains("Sampling is uneven for fast");
        assertThat(Run.of("plan", tasks, "--max-jitter", "100us").out())
                .contains("tasks.csv:2: task fast cannot keep its max-jitter of 100us", "raise it to 1ms");
        assertThat(column(
                        Run.json("plan", tasks, "--max-jitter", "0us", "--cores", 2)
                                .get("tasks"),
                        "jitter_us"))
                .containsOnly("0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            400,,          | 400,controller, | tasks.csv:4: task controller is after estimator, which closes a cycle | take estimator out of its after
            100,,          | 100,gyro,       | tasks.csv:3: task gyro is after itself                | take gyro out of its after
            estimator gyro | estimatr        | tasks.csv:4: task controller is after estimatr        | did you mean estimator?
            estimator gyro | gyro gyro       | tasks.csv:4: task controller: it is after gyro twice  | name each producer once
            estimator gyro | ''              | tasks.csv:4: task controller has a max-age, but no    | name one under after
            high           | A               | tasks.csv:2: criticality "A" is not low, medium, high | the largest is the most critical
            '3,30'         | '3,'              | tasks.csv:3: task gyro has no priority                | give one to every task
            """)
    void aMistakeInTheNewColumnsIsNamedWithItsLineAndItsFix(String good, String bad, String mistake, String fix)
            throws IOException {
        assertThat(Run.refusal("plan", file(CHAIN.replace(good, bad)), "--preemptive"))
                .contains(mistake, fix);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--round-periods", "--preemptive"})
    void anAgeThatCannotBeMetIsRefusedWithItsLineAndAnAgeThatCan(String kind) throws IOException {
        String table = "name,period,wcet,after,max-age\nestimator,20ms,1ms,,\ncontroller,5ms,200us,estimator,%s\n";
        Run run = Run.of("plan", file(table.formatted("3ms")), kind);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("No plan is possible", "tasks.csv:3: task controller has a max-age of 3ms");
        String advised = run.out().replaceFirst("(?s).*raise it to (\\w+).*", "$1");
        assertThat(Run.of("plan", file(table.formatted(advised)), kind).status())
                .as(advised)
                .isZero();
    }

    @Test
    void theNewColumnsReadAlikeHoweverTheyAreSaved() throws IOException {
        JsonNode expected = Run.json("plan", file(CHAIN), "--preemptive");
        assertThat(column(expected.get("tasks"), "priority")).containsExactly("40", "30", "20");
        List<String> variants = List.of(
                CHAIN.replace(',', ';').replace("4.5", "4,5").replace("estimator gyro", "estimator, gyro"),
                CHAIN.replace("estimator gyro", "\"estimator\ngyro\"").replace("high", " HI "),
                CHAIN.replace("max_age_ms", "Max Age (ms)")
                        .replace(",30", ",30.0")
                        .replace("estimator gyro", "estimator\u00a0gyro"));
        for (String variant : variants) {
            assertThat(Run.json("plan", file(variant), "--preemptive")).isEqualTo(expected);
        }
        Path yaml = Files.writeString(directory.resolve("tasks.yaml"), """
                tasks:
                  estimator: {period: 5ms, wcet: 400us, max-jitter: 0us, criticality: high, priority: 40}
                  gyro: {period: 5ms, wcet: 100us, criticality: 3, priority: 30}
                  controller: {period: 10ms, wcet: 600us, after: [estimator, gyro], max-age: 4.5ms, criticality: 2, priority: 20}
                """);
        assertThat(Run.json("plan", yaml, "--preemptive")).isEqualTo(expected);
    }

    @Test
    void theGuardForARareFaultIsMeasuredOrStatedAndCountsInTheResponse() throws IOException {
        Path tasks = file("""
                name,period,wcet,guard-activation,guard-time,law
                stated,1s,100us,0.001,70us,
                common,2s,100us,10%%,,
                rare,3s,100us,0.001,,
                known,4s,100us,0.001,,%s
                plain,5s,100us,,,
                """.formatted(Brake.class.getName()));
        JsonNode plan = Run.json("plan", tasks, "--preemptive").get("tasks");
        List<Long> guards = column(plan, "guard_us").stream().map(Long::valueOf).toList();
        assertThat(List.of(
                        guards.get(0), guards.get(4), plan.at("/0/response_us").asLong()))
                .containsExactly(70L, 0L, 270L);
        assertThat(guards.get(1)).isPositive().isLessThan(guards.get(2));
        assertThat(guards.get(3)).isPositive();
        assertThat(Run.of("plan", file("name,period,wcet\na,1s,1ms\n"), "--guard-activation", "0.01")
                        .out())
                .contains("The guards for rare faults take up to");
        assertThat(Run.refusal("plan", tasks, "--guard-activation", "2"))
                .contains("--guard-activation \"2\" is not a share");
    }
}
