package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.recovery.estimates.Estimates;
import dev.reprise.internal.recovery.policy.Estimator;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A machine of two physical cores, whose processors are 0 and 2, and 1 and 3. Each run may use one processor of each. */
class SiblingsTest {
    @TempDir
    Path directory;

    private Agent agentOn(int... processors) {
        Platform platform = new Platform() {
            @Override
            public int[] cores() {
                return processors.clone();
            }

            @Override
            public boolean isSameCore(int one, int other) {
                return one % 2 == other % 2;
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }
        };
        return Stage.assemble(new AgentBuilder()
                .platform(platform)
                .task(Adder.task(new Stage(1)).build())
                .estimatesFile(file()));
    }

    private Path file() {
        return directory.resolve("estimates");
    }

    private List<String> statesOn(int... processors) {
        try (Agent agent = agentOn(processors)) {
            return agent.health().cores().stream()
                    .map(core -> core.core() + " " + core.state())
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aQuarantineHoldsForTheSiblingUntilItIsCleared(boolean siblingHasALine) throws IOException {
        SortedMap<Integer, Estimates.Line> lines = new TreeMap<>();
        lines.put(0, new Estimates.Line(Health.CoreState.QUARANTINED, new long[Estimator.WORDS], 0, 0));
        if (siblingHasALine) {
            lines.put(2, new Estimates.Line(Health.CoreState.HEALTHY, new long[Estimator.WORDS], 0, 0));
        }
        new Estimates(lines).write(file());
        assertThat(statesOn(2, 3)).containsExactly("2 QUARANTINED", "3 HEALTHY");
        assertThat(statesOn(0, 1)).containsExactly("0 QUARANTINED", "1 HEALTHY");
        try (Agent agent = agentOn(2, 3)) {
            agent.clearQuarantine(2);
        }
        assertThat(statesOn(0, 1)).containsExactly("0 HEALTHY", "1 HEALTHY");
    }
}
