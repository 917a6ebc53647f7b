package dev.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReproduceTest {
    private static List<String> notHolding(JsonNode result) {
        return result.get("findings")
                .valueStream()
                .filter(finding -> !finding.get("holds").asBoolean())
                .map(finding -> finding.get("claim").asText())
                .toList();
    }

    @Test
    void adaptiveRetryBeatsEveryFixedPeriodAlsoWithWrongPriors() throws IOException {
        JsonNode result = Run.json("reproduce", "retry-policy");
        assertThat(notHolding(result)).isEmpty();
        assertThat(result.get("points")).hasSizeGreaterThan(20).allSatisfy(point -> {
            double best = point.get("fixed")
                    .valueStream()
                    .mapToDouble(JsonNode::asDouble)
                    .min()
                    .orElseThrow();
            assertThat(point.get("adaptive").asDouble() / best)
                    .isLessThan(point.get("name").asText().matches("base|priors.*") ? 0.85 : 1);
        });
    }

    @Test
    void claimsThatDoNotHoldArePrintedAsSuch() throws IOException {
        assertThat(notHolding(Run.json("reproduce", "recovery-procedures")))
                .singleElement()
                .asString()
                .contains("almost none");
        assertThat(notHolding(Run.json("reproduce", "detection-process")))
                .hasSize(3)
                .asString()
                .contains("exponentially", "sharply", "insensitive");
    }

    @Test
    void thePermanentFaultFindingsCarryOver() throws IOException {
        JsonNode result = Run.json("reproduce", "permanent-faults", "--faults", 5_000);
        assertThat(result.get("findings")).hasSize(10);
        assertThat(notHolding(result)).isEmpty();
    }

    @Test
    void theWholeAgentSwitchesCoresLessWithAdaptiveRetryThanWithNone() throws IOException {
        JsonNode policies =
                Run.json("reproduce", "adaptive-retry", "--faults", 100).get("policies");
        assertThat(policies.get(0).get("core_switches").asLong())
                .isLessThan(policies.get(1).get("core_switches").asLong());
    }
}
