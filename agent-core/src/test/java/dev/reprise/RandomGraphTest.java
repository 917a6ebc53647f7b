package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random graphs and random changes to them. {@code -Dreprise.graphs=N} tries more seeds. */
class RandomGraphTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("reprise.graphs", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void undoRestartAndResetGiveTheTwinsBits(long seed) {
        Twin<Jungle> twin = new Twin<>(() -> new Jungle(seed), seed).throughUpsets(300);

        assertThat(twin.verdicts.get(Verdict.RECOVERED)).isGreaterThan(20);
        assertThat(twin.failures).isNotEmpty().noneMatch(failure -> failure.startsWith("MEMORY"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void parallelLanesThatAreUpsetLateOrLostGiveTheTwinsBits(long seed) {
        Twin<Jungle> twin = new Twin<>(
                        () -> new Jungle(seed),
                        seed,
                        task -> task.placement(Placement.PARALLEL).replicas(2 + (int) (seed % 2)),
                        agent -> {})
                .throughUpsets(200);
        assertThat(twin.verdicts.get(Verdict.RECOVERED)).isGreaterThan(10);
        assertThat(twin.failures).noneMatch(failure -> failure.startsWith("MEMORY"));
        assertThat(twin.agent.health().task("law").fallbacks()
                        + twin.agent.health().task("law").badRuns())
                .isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aNewInstanceThatLoadsAnImageGoesOnAsTheOldOneDoes(long seed) {
        Mapping mapping = new Survey(() -> new Jungle(seed), FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping();
        Replica old = new Replica(mapping, new Jungle(seed), -1);
        JobInputs job = mapping.newJob();
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 30; round++) {
            old.graph().capture();
            Replica copy = new Replica(mapping, new Jungle(seed), -1);
            copy.graph().capture();
            copy.graph().loading().load(old.image(), copy.graph().snapshot());
            for (int i = 0; i < 10; i++) {
                job.inputs[0] = random.nextInt(1_000_000);
                assertThat(List.of(old.run(job), copy.run(job)))
                        .as(() -> "" + copy.graph().trouble(null))
                        .containsOnly(RunEnd.COMPLETED);
                assertThat(((Jungle) copy.law()).result).as("round %d", round).isEqualTo(((Jungle) old.law()).result);
            }
        }
    }

    @Test
    void aJournalReplaysFromItsMiddleInANewProcess(@TempDir Path journal) throws IOException {
        Twin<Jungle> twin = new Twin<>(
                Jungle::new, 0, task -> {}, agent -> agent.journal(journal).journalLimit(64 << 20));
        twin.throughUpsets(3_000).agent.close();

        assertThat(Jvm.replayLastSegment(journal))
                .matches("replayed [1-9]\\d+, skipped 0, divergences 0, damaged 0 \\[]\\s*");
    }
}
