package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** State that commissioning cannot foresee, and the limit on it. */
class OpenStateTest {
    /** Its first 10,000 jobs have nothing of what comes after. */
    static final class Late extends Twin.Law {
        private static final class Stranger {
            final Deque<Long> seen = new ArrayDeque<>();
        }

        private long jobs;
        private Stranger stranger;

        @Override
        void feed(long value) {
            if (++jobs > 10_000) {
                stranger = stranger == null || value % 20 == 0 ? new Stranger() : stranger;
                stranger.seen.add(value);
            }
        }

        @Override
        long report() {
            return stranger == null ? 0 : stranger.seen.toString().hashCode();
        }
    }

    @Test
    void aClassFirstSeenInJobTenThousandIsVotedOnLikeAnyOther() {
        Twin<Late> twin = new Twin<>(Late::new, 2);
        IntStream.range(0, 10_000).forEach(job -> twin.run());

        assertThat(twin.upset(0)).isEqualTo(Verdict.RECOVERED);
        assertThat(twin.replica(0).stranger.seen).hasSize(1);
        twin.throughUpsets(100);
    }

    static final class Routes extends Twin.Law {
        private final List<double[]> routes =
                IntStream.range(0, 100).mapToObj(i -> new double[] {i, -i}).toList();
        private double[] route = routes.get(0);

        @Override
        void feed(long value) {
            route = routes.get((int) (value + route[0]) % 100);
        }

        @Override
        long report() {
            return routes.indexOf(route);
        }
    }

    @Test
    void aReferenceTakesAnyOfAHundredObjects() {
        assertThat(new Twin<>(Routes::new, 1).throughUpsets(600).verdicts.get(Verdict.RECOVERED))
                .isGreaterThan(50);
    }

    static final class Hoarder extends Twin.Law {
        private final double[] large = new double[600];
        private final List<Long> log = new ArrayList<>();

        @Override
        void feed(long value) {
            log.add(value);
            large[0]++;
        }

        @Override
        long report() {
            return log.size();
        }
    }

    @Test
    void pastTheLimitAJobFailsSafeAndNamesWhatGrewAndTheKey() {
        Twin<Hoarder> twin = new Twin<>(Hoarder::new, 2, task -> task.stateLimit(8 << 10), agent -> {});
        while (twin.job < 1_000 && twin.run() == Verdict.DELIVERED) {
            assertThat(twin.failures).isEmpty();
        }

        assertThat(twin.job).isBetween(400, 424);
        assertThat(twin.failures).containsExactly("SHAPE log");
        assertThat(twin.stage.story(twin.agent)).contains("`log`", "state-limit");
        twin.reset();
        assertThat(twin.run()).isEqualTo(Verdict.DELIVERED);
    }

    static class Parent extends Twin.Law {
        private long total;

        @Override
        void feed(long value) {
            total += value;
        }

        @Override
        long report() {
            return total;
        }
    }

    static final class Child extends Parent {
        private long total;

        @Override
        void feed(long value) {
            super.feed(value);
            total ^= value;
        }

        @Override
        long report() {
            return super.report() * 3 + total;
        }
    }

    @Test
    void aFieldAndTheOneThatItHidesAreBothState() {
        assertThat(new Twin<>(Child::new, 1).throughUpsets(200).verdicts.get(Verdict.RECOVERED))
                .isGreaterThan(15);
    }

    @Test
    void threadsThatShareAMappingGetTheImagesThatOneAloneDoes() {
        Mapping mapping = new Survey(Jungle::new, FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping();
        Supplier<List<Long>> digests = () -> {
            Replica replica = new Replica(mapping, new Jungle(), -1);
            JobInputs job = mapping.newJob();
            Digest digest = new Digest(16);
            return LongStream.range(0, 300)
                    .mapToObj(input -> {
                        job.inputs[0] = input;
                        assertThat(replica.run(job)).isEqualTo(RunEnd.COMPLETED);
                        return digest.portable(replica.image());
                    })
                    .toList();
        };
        List<CompletableFuture<List<Long>>> together = Stream.generate(
                        () -> CompletableFuture.supplyAsync(digests, work -> new Thread(work).start()))
                .limit(3)
                .toList();

        List<List<Long>> found = together.stream().map(CompletableFuture::join).toList();

        assertThat(found).containsOnly(digests.get());
        assertThat(Set.copyOf(found.get(0))).hasSizeGreaterThan(250);
    }
}
