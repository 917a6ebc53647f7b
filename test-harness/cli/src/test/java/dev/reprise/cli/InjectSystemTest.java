package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.ControlLaw;
import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.injection.system.TaskSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InjectSystemTest {
    private static final String SYSTEM = Unprotected.class.getName();

    static final class Sum implements ControlLaw {
        @Input
        double in = 0.1;

        @Output
        double out;

        @Override
        public void step(Tick tick) {
            out += in;
        }
    }

    static final class Unprotected implements TaskSystem {
        @Override
        public List<Task<?>> tasks(long seed) {
            Task<Sum> first = Task.of("first", Sum::new)
                    .period(Duration.ofMillis(1))
                    .protection(Protection.NONE)
                    .build();
            return List.of(
                    first,
                    first.toBuilder()
                            .name("second")
                            .inputFrom(first, Duration.ofMillis(2), (from, to) -> to.in = from.out)
                            .build());
        }
    }

    static final class Empty implements TaskSystem {
        @Override
        public List<Task<?>> tasks(long seed) {
            return List.of();
        }
    }

    @Test
    void eachTaskKeepsItsOwnSettingsUnlessAFlagReplacesThem(@TempDir Path out) throws IOException {
        Object[] own = {"inject", "--workload", SYSTEM, "--trials", 20, "--out", out};
        JsonNode result = Run.json(own);
        assertThat(result.at("/outcomes/wrong_output").asInt()).isGreaterThan(5);
        assertThat(result.at("/cells/0/settings/protection").asText()).isEmpty();
        assertThat(Run.json(own)).as("resumed").isEqualTo(result);

        JsonNode across = Run.json(
                "inject",
                "--workload",
                SYSTEM,
                "--trials",
                20,
                "--protection",
                "tem",
                "--placement",
                "cross-core",
                "--guard",
                "on-error");
        assertThat(across.at("/outcomes/wrong_output").asInt()).isZero();
        assertThat(across.at("/outcomes/no_effect").asInt()).isLessThan(15);
    }

    @Test
    void theHintToRunATrialAloneKeepsAFlagThatALawWouldNotNeed() {
        assertThat(Run.of("inject", "--workload", SYSTEM, "--trials", 20, "--protection", "tem", "--guard", "never")
                        .out())
                .containsPattern("reprise inject .*--protection tem --guard never --seed 1 --trial");
    }

    @Test
    void whatOnlyOneLawCanTakeIsRefused() {
        assertThat(Run.refusal("inject", "--workload", SYSTEM, "--period", "2ms"))
                .contains("period is for one law");
        assertThat(Run.refusal("inject", "--workload", SYSTEM, "--replicas", 3)).contains("task first", "parallel");
        assertThat(Run.refusal("inject", "--workload", SYSTEM, "--fault", "register"))
                .containsAnyOf("needs one law", "Linux");
        assertThat(Run.refusal("inject", "--workload", Empty.class.getName())).contains("has no tasks");
    }
}
