package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.graph.Table;
import dev.reprise.internal.state.graph.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large parts of the state that jobs do not read. */
class ConstantTableTest {
    private static final int WORDS = 1 << 14;
    /** What the manual promises for a table of this size. */
    private static final int JOBS_A_ROUND = WORDS / 128 + 1;

    static final class Lookup extends Twin.Law {
        private final long[] table = LongStream.range(0, WORDS).toArray();
        private long total;
        private long jobs;
        private long rewriteIn = -1;

        @Override
        void feed(long value) {
            total += table[(int) value % 100];
            if (jobs++ == rewriteIn) {
                table[WORDS - 1] = 7;
            }
        }

        @Override
        long report() {
            return total + (jobs > rewriteIn + 200 ? table[WORDS - 1] : 0);
        }
    }

    private final List<Incident> incidents = new ArrayList<>();

    private Twin<Lookup> twin(long rewriteIn) {
        return twin(rewriteIn, task -> {});
    }

    private Twin<Lookup> twin(long rewriteIn, Consumer<Task.Builder<Lookup>> settings) {
        return new Twin<>(
                () -> {
                    Lookup law = new Lookup();
                    law.rewriteIn = rewriteIn;
                    return law;
                },
                2,
                settings,
                agent -> agent.onIncident(incidents::add));
    }

    @Test
    void aTableIsNoPartOfAJobsImage() {
        Twin<Lookup> twin = twin(-1).throughUpsets(200);

        assertThat(twin.agent.dispatcher().status(twin.task).replicas.verified().image.length)
                .isLessThan(50);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aFlippedBitIsRepairedWithinOneRound(int replica) {
        Twin<Lookup> twin = twin(10_000, task -> task.constant("table"));
        twin.run();
        twin.replica(replica).table[9_000] ^= 1 << 20;
        IntStream.range(0, JOBS_A_ROUND).forEach(job -> twin.run());

        assertThat(twin.replica(replica).table[9_000]).isEqualTo(9_000);
        assertThat(incidents).singleElement().asString().contains("table", "repaired");
    }

    @Test
    void aFlippedBitThatAJobReadsIsOutvoted() {
        Twin<Lookup> twin = twin(-1);
        IntStream.range(0, 300).forEach(job -> twin.run());
        twin.replica(0).table[WORDS - 1] ^= 4;

        assertThat(List.of(twin.run(), twin.run())).containsExactly(Verdict.RECOVERED, Verdict.DELIVERED);
    }

    @Test
    void aNamedConstantThatTheLawChangesAfterAllBecomesState() {
        Twin<Lookup> twin = twin(2_000, task -> task.constant("table"));
        IntStream.rangeClosed(0, 2_000 + JOBS_A_ROUND).forEach(job -> twin.run());

        assertThat(incidents).extracting(Incident::kind).containsExactly(Incident.Kind.WARNING);
        assertThat(twin.throughUpsets(300).failures).noneMatch(failure -> failure.startsWith("MEMORY"));
    }

    @Test
    void aJobThatFirstWritesATableIsUndoneLikeAnyOther() {
        Twin<Lookup> twin = twin(300);
        IntStream.range(0, 300).forEach(job -> twin.run());
        assertThat(twin.undone()).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(twin.upset(0)).isEqualTo(Verdict.RECOVERED);
        IntStream.range(0, 250).forEach(job -> twin.run());
        assertThat(twin.throughUpsets(100).failures).noneMatch(failure -> failure.startsWith("MEMORY"));
    }

    @Test
    void aJobThatChangesANamedConstantAndMustBeUndoneFailsSafe() {
        Twin<Lookup> twin = twin(2_000, task -> task.constant("table"));
        IntStream.range(0, 2_000).forEach(job -> twin.run());

        assertThat(twin.upset(0)).isEqualTo(Verdict.FAIL_SAFE);
        assertThat(twin.failures).singleElement().asString().startsWith("MEMORY");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aWorkersTableIsRepairedToo(int replicas) {
        Twin<Lookup> twin = twin(
                10_000,
                task -> task.constant("table").placement(Placement.PARALLEL).replicas(replicas));
        twin.run();
        twin.replica(1).table[9_000] ^= 1 << 20;
        IntStream.range(0, JOBS_A_ROUND).forEach(job -> twin.run());
        assertThat(twin.replica(1).table[9_000]).isEqualTo(9_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aReplicaThatWasAwayLearnsThatATableHasBecomeState(int replicas) {
        Twin<Lookup> twin =
                twin(2_000, task -> task.placement(Placement.PARALLEL).replicas(replicas));
        IntStream.rangeClosed(0, 2_000 + JOBS_A_ROUND).forEach(job -> twin.run());
        assertThat(twin.throughUpsets(100).failures).noneMatch(failure -> failure.startsWith("MEMORY"));
    }

    @Test
    void aLateWorkerCostsNothingAfterTheLawHasWrittenATable() {
        Twin<Lookup> twin = twin(300, task -> task.placement(Placement.PARALLEL));
        IntStream.rangeClosed(0, 300).forEach(job -> twin.run());
        twin.stage.delays[1] = Stage.FOR_EVER;
        assertThat(Stream.generate(twin::run).limit(250)).containsOnly(Verdict.DELIVERED);
    }

    static final class Tabled implements ControlLaw {
        @Input(min = 0, max = 1)
        double in;

        @Output
        double out;

        private final double[] read = new double[5_000];
        private final double[][] rows = new double[2][2_500];
        private final double[] searched = new double[5_000];
        private final double[] stored = new double[5_000];
        private final double[][] rowStored = new double[2][2_500];
        private final double[] filled = new double[5_000];
        private final double[] handedOn = new double[5_000];
        private final double[] captured = new double[5_000];
        private final double[] copiedInto = new double[5_000];
        private final double[] aliased = new double[5_000];
        private final double[] alias = aliased;
        final double[] open = new double[5_000];

        @Override
        public void step(Tick tick) {
            out = read[read.length - 1] + last(rows[1]) + Arrays.binarySearch(searched, in) + aliased[0] + open[0];
            if (in == 0.123_456) {
                (in > 0 ? stored : new double[1])[0] = 1;
                for (double[] row : rowStored) {
                    row[0] = 1;
                }
                Arrays.fill(filled, 1);
                clear(1, handedOn);
                double[] local = captured;
                IntStream.range(0, 2).forEach(i -> local[i] = 1);
                System.arraycopy(read, 0, copiedInto, 0, 1);
                alias[0] = 1;
            }
        }

        private static double last(double[] values) {
            return values[values.length - 1];
        }

        private void clear(long at, double[] values) {
            values[(int) at] = 0;
        }
    }

    @Test
    void onlyATableThatTheBytecodeCannotWriteGoesUncompared() {
        Task<Tabled> task = Task.of("tabled", Tabled::new).period(Stage.PERIOD).build();
        Tables tables = new Stage(1)
                .agent(task)
                .dispatcher()
                .status(task)
                .replicas
                .replica(0)
                .graph()
                .tables();
        assertThat(tables.size()).isEqualTo(11);
        assertThat(IntStream.range(0, tables.size())
                        .mapToObj(tables::get)
                        .filter(Table::isTrusted)
                        .map(Table::name))
                .containsExactlyInAnyOrder("read", "rows", "searched");
    }

    static final class Mapped implements ControlLaw {
        @Input(min = 0, max = 1)
        double in;

        @Output
        double out;

        private final double[] map;

        Mapped(double[] map) {
            this.map = map;
        }

        @Override
        public void step(Tick tick) {
            out = in + map[7];
        }
    }

    @Test
    void aTableThatEachInstanceIsGivenIsPutBack() {
        double[] map = new double[5_000];
        Stage one = new Stage(1);
        Task<Mapped> task = Task.of("mapped", () -> new Mapped(map))
                .period(Stage.PERIOD)
                .guard(Guard.ON_ERROR)
                .build();
        Agent agent = one.agent(task);
        map[7] = 1;
        assertThat(agent.run(task)).isEqualTo(Verdict.DELIVERED);
        assertThat(map[7]).isZero();
        assertThat(one.story(agent)).contains("`map`, which the replicas share, had changed");
    }
}
