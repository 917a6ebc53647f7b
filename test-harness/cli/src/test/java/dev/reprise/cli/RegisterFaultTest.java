package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Tick;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class RegisterFaultTest {
    /** Nearly all its time goes into a loop that keeps twelve sums in floating-point registers, and masks no error. */
    public static final class Chain implements ControlLaw {
        @Output
        double value = 1;

        @Override
        public void step(Tick tick) {
            double a = value + 0;
            double b = value + 1;
            double c = value + 2;
            double d = value + 3;
            double e = value + 4;
            double f = value + 5;
            double g = value + 6;
            double h = value + 7;
            double i = value + 8;
            double j = value + 9;
            double k = value + 10;
            double l = value + 11;
            for (int link = 0; link < 10_000; link++) {
                a += value;
                b += value;
                c += value;
                d += value;
                e += value;
                f += value;
                g += value;
                h += value;
                i += value;
                j += value;
                k += value;
                l += value;
            }
            value = 1 + (a + b + c + d + e + f + g + h + i + j + k + l) % 0.7;
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void realFlipsSpoilAnUnprotectedLawAndAreOutvotedInAProtectedOne() throws IOException {
        // This seed draws bits in the lower halves of xmm4, xmm6 and xmm10.
        JsonNode cells = Run.json(
                        "inject",
                        "--fault",
                        "register",
                        "--workload",
                        Chain.class.getName(),
                        "--registers",
                        "floating",
                        "--protection",
                        "none,tem",
                        "--placement",
                        "same-core",
                        "--guard",
                        "on-error",
                        "--jobs",
                        2,
                        "--trials",
                        4,
                        "--seed",
                        11)
                .get("cells");
        assertThat(cells.at("/0/outcomes/wrong_output").asInt()).as("%s", cells).isPositive();
        assertThat(cells.at("/0/exceptions/0/story").asText())
                .matches(
                        "bit \\d+ of xmm\\d+ in reprise-task; job \\d+ gave a wrong output; no fail-safe came in the \\d+ jobs after it");
        assertThat(cells.at("/1/outcomes/recovered").asInt()).isPositive();
        assertThat(cells.at("/1/trials").asInt()).isEqualTo(4);
        assertThat(ProcessHandle.current()
                        .children()
                        .map(child -> child.info().commandLine().orElse("")))
                .noneMatch(line -> line.contains("Victim"));
    }

    @Test
    void flagsThatCannotGoWithItAreRefused() {
        assertThat(Run.refusal("inject", "--fault", "register,hang")).contains("cannot be swept with simulated faults");
        assertThat(Run.refusal("inject", "--fault", "register", "--trial", 3)).contains("--trial cannot repeat");
        assertThat(Run.refusal("inject", "--fault", "register", "--registers", "vector"))
                .contains("general", "floating");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void realFlipsInAConstantSpoilAnUnprotectedLawAndArePutBackInAProtectedOne() throws IOException {
        JsonNode cells = Run.json(
                        "inject",
                        "--fault",
                        "constant",
                        "--workload",
                        "engine",
                        "--protection",
                        "none,tem",
                        "--guard",
                        "on-error",
                        "--period",
                        "100ms",
                        "--jobs",
                        1,
                        "--trials",
                        2)
                .required("cells");

        assertThat(cells.at("/0/outcomes/wrong_output").asInt()).isPositive();
        assertThat(cells.at("/1/outcomes/recovered").asInt()).isEqualTo(2);
        assertThat(cells.at("/1/condemned").asInt(-1)).isZero();
    }
}
