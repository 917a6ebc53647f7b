package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Commissioning;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.Replica;
import dev.reprise.internal.state.replica.RunEnd;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageTest {
    private final Stage stage = new Stage(1);
    private final Menagerie reference = new Menagerie();
    private final JobInputs tick = new JobInputs(0);
    private final Task<Menagerie> task = Task.of("menagerie", Menagerie::new)
            .period(Stage.PERIOD)
            .sense(law -> Menagerie.stimulate(law, tick.number))
            .build();
    private final Agent agent = agentOf(task);

    private final Outputs<Menagerie> outputs = agent.outputs(task);

    /** A round of diagnosis takes next to no virtual time, so the usual length would mean millions of them. */
    private Agent agentOf(Task<?> only) {
        return Stage.assemble(stage.builder(only).diagnosisTime(Duration.ofNanos(1_000)));
    }

    private Verdict runBesideTheReference() {
        tick.number++;
        Verdict verdict = agent.run(task);
        Menagerie.stimulate(reference, tick.number);
        reference.step(tick);
        outputs.refresh();
        assertThat(outputs.law().result).as("job %d", tick.number).containsExactly(reference.result);
        return verdict;
    }

    @Test
    void recoveryPutsBackShapesAliasesAndValuesWhicheverReplicaIsSpoiled() {
        for (int job = 0; job < 600; job++) {
            // Not two in a row, since the job after a recovery loads the spoiled replica afresh.
            boolean spoil = job % 2 > 0;
            if (spoil) {
                // One step too many changes references, aliases and values alike.
                agent.dispatcher()
                        .status(task)
                        .replicas
                        .replica(job / 2 % 2)
                        .law()
                        .step(tick);
            }
            assertThat(runBesideTheReference()).isEqualTo(spoil ? Verdict.RECOVERED : Verdict.DELIVERED);
        }
    }

    @Test
    void aNewInstanceTakesAnyStateFromTheImageAlone() {
        Mapping mapping =
                Commissioning.of(task, Menagerie::new, stage, 1_000_000, false).mapping();
        Replica source = new Replica(mapping, new Menagerie(), -1);
        JobInputs job = new JobInputs(mapping.inputs().words());
        for (job.number = 0; job.number < 100; job.number++) {
            Menagerie.stimulate(reference, job.number);
            mapping.inputs().read(reference, job.inputs, 0);
            source.graph().capture();
            Replica copy = new Replica(mapping, new Menagerie(), -1);
            copy.graph().capture();
            copy.graph().loading().load(source.image(), copy.graph().snapshot());
            assertThat(copy.graph().loading().holds(source.image())).isTrue();
            assertThat(List.of(source.run(job), copy.run(job))).containsOnly(RunEnd.COMPLETED);
            assertThat(copy.image().toArray()).isEqualTo(source.image().toArray());
        }
    }

    @Test
    void signalsAreNamedByPathAndAnyFlippedBitChangesTheSeal() {
        CommissionedLaw commission = Commissioning.of(task, Menagerie::new, stage, 1_000_000, false);
        assertThat(Parts.ofState(commission.facts().initial()))
                .extracting(Part::name)
                .contains("cells[1].value", "setpoint.history[0]", "window.saved[3]", "gains[UP]", "result[1]")
                .doesNotContain("table[0]");
        Image image = commission.facts().initial().copy();
        long seal = image.seal();
        for (int bit = 0; bit < image.length * Long.SIZE; bit++) {
            image.words[bit / Long.SIZE] ^= 1L << bit;
            assertThat(image.seal()).isNotEqualTo(seal);
            image.words[bit / Long.SIZE] ^= 1L << bit;
        }
    }

    static final class Sparse implements ControlLaw {
        double single;
        final double[] many = new double[11];
        Menagerie.Cell cell = new Menagerie.Cell();

        @Input(min = 0, max = 1)
        double keep = 1;

        @Output
        double value;

        @Override
        public void step(Tick tick) {
            cell = keep == 0.125 ? null : cell;
            value = cell == null ? -1 : ++cell.value;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 7, 10})
    void allNansAreAlike(int element) {
        Task<Sparse> sparse =
                Task.of("sparse", Sparse::new).period(Stage.PERIOD).build();
        Agent other = agentOf(sparse);
        for (int replica = 0; replica < 2; replica++) {
            Sparse law = (Sparse)
                    other.dispatcher().status(sparse).replicas.replica(replica).law();
            law.single = Double.longBitsToDouble(0xfff8_0000_0000_1234L + replica);
            law.many[element] = law.single;
        }
        assertThat(other.run(sparse)).isEqualTo(Verdict.DELIVERED);
    }

    @Test
    void aDifferenceInAnyElementOfAnArrayIsAMismatch() {
        Task<Sparse> sparse =
                Task.of("sparse", Sparse::new).period(Stage.PERIOD).build();
        Agent other = agentOf(sparse);
        for (int element = 0; element < 11; element++) {
            other.run(sparse);
            ((Sparse) other.dispatcher()
                            .status(sparse)
                            .replicas
                            .replica(element % 2)
                            .law())
                    .many[element] = -0.0;
            assertThat(other.run(sparse)).isEqualTo(Verdict.RECOVERED);
            assertThat(stage.story(other)).contains("`many[" + element + "]`");
        }
    }

    @Test
    void anObjectThatCommissioningAlwaysSawMayStillGo() {
        List<Double> values = new ArrayList<>();
        Task<Sparse> sparse = Task.of("sparse", Sparse::new)
                .period(Stage.PERIOD)
                .sense(law -> law.keep = values.size() == 2 ? 0.125 : 1)
                .actuate(law -> values.add(law.value))
                .build();
        Agent other = agentOf(sparse);
        IntStream.range(0, 5).forEach(job -> other.run(sparse));
        other.reset(sparse);
        IntStream.range(0, 2).forEach(job -> other.run(sparse));
        assertThat(values).containsExactly(1.0, 2.0, -1.0, -1.0, -1.0, 1.0, 2.0);
    }

    @Test
    void aClassOfMoreFieldsThanOneHandleTakesIsReadAndPutBackWhole() throws ReflectiveOperationException {
        Task<Broad> broad = Task.of("broad", Broad::new).period(Stage.PERIOD).build();
        Agent other = agentOf(broad);
        for (Field field : Broad.class.getDeclaredFields()) {
            other.run(broad);
            field.setInt(other.dispatcher().status(broad).replicas.replica(0).law(), 7);
            assertThat(other.run(broad)).as(field.getName()).isEqualTo(Verdict.RECOVERED);
        }
    }

    static final class Broad implements ControlLaw {
        int a0,
                a1,
                a2,
                a3,
                a4,
                a5,
                a6,
                a7,
                a8,
                a9,
                b0,
                b1,
                b2,
                b3,
                b4,
                b5,
                b6,
                b7,
                b8,
                b9,
                c0,
                c1,
                c2,
                c3,
                c4,
                c5,
                c6,
                c7,
                c8,
                c9,
                d0,
                d1,
                d2,
                d3,
                d4,
                d5,
                d6,
                d7,
                d8,
                d9,
                e0,
                e1,
                e2,
                e3,
                e4,
                e5,
                e6,
                e7,
                e8,
                e9,
                f0,
                f1,
                f2,
                f3,
                f4,
                f5,
                f6,
                f7,
                f8,
                f9,
                g0,
                g1,
                g2,
                g3,
                g4,
                g5,
                g6,
                g7,
                g8,
                g9;

        @Override
        public void step(Tick tick) {}
    }
}
