package dev.reprise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.internal.agent.Agent;
import dev.reprise.internal.image.Layout;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.Commissioning;
import dev.reprise.internal.law.Job;
import dev.reprise.internal.law.Mapping;
import dev.reprise.internal.law.Replica;
import dev.reprise.internal.recovery.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;

class ImageTest {
    private final Stage stage = new Stage(1);
    private final Menagerie reference = new Menagerie();
    private final Job tick = new Job(0);
    private final Task<Menagerie> task = Task.of("menagerie", Menagerie::new)
            .period(Stage.PERIOD)
            .sense(law -> Menagerie.stimulate(law, tick.number))
            .build();
    private final Agent agent = stage.agent(task);
    private final Outputs<Menagerie> outputs = agent.outputs(task);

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
        for (int job = 0; job < 400; job++) {
            boolean spoil = job % 3 > 0;
            if (spoil) {
                // One step too many changes references, aliases and values alike.
                agent.replicas(task).replica(job % 2).law().step(tick);
            }
            assertThat(runBesideTheReference()).isEqualTo(spoil ? Verdict.RECOVERED : Verdict.DELIVERED);
        }
    }

    @Test
    void aNewInstanceTakesAnyStateFromTheImageAlone() {
        Mapping mapping =
                Commissioning.of(task, Menagerie::new, stage, 1_000_000).mapping();
        Replica source = new Replica(mapping, new Menagerie(), -1);
        Job job = new Job(mapping.inputs().words());
        for (job.number = 0; job.number < 100; job.number++) {
            Menagerie.stimulate(reference, job.number);
            mapping.inputs().read(reference, job.inputs, 0);
            source.graph().capture();
            Replica copy = new Replica(mapping, new Menagerie(), -1);
            assertThat(copy.graph().load(source.graph().current())).isTrue();
            assertThat(List.of(source.run(job), copy.run(job))).containsOnly(Outcome.COMPLETED);
            assertThat(copy.image()).isEqualTo(source.image());
        }
    }

    @Test
    void signalsAreNamedByPathAndAnyFlippedBitChangesTheChecksum() {
        Commission commission = Commissioning.of(task, Menagerie::new, stage, 1_000_000);
        Layout layout = commission.mapping().layout();
        assertThat(layout.signals())
                .extracting(Signal::name)
                .contains(
                        "cells[1].value", "setpoint.history[0]", "window.saved[3]", "shifting{long[1]}[0]", "result[1]")
                .doesNotContain("table[0]");
        long[] image = commission.initialImage().clone();
        long checksum = layout.checksum(image);
        for (int bit = Long.SIZE; bit < image.length * Long.SIZE; bit++) {
            image[bit / Long.SIZE] ^= 1L << bit;
            assertThat(layout.checksum(image)).isNotEqualTo(checksum);
            image[bit / Long.SIZE] ^= 1L << bit;
        }
    }

    @Test
    void allNansAreAlike() {
        Task<VerdictTest.Divider> divider = Task.of("divider", VerdictTest.Divider::new)
                .period(Stage.PERIOD)
                .build();
        Agent other = stage.agent(divider);
        other.run(divider);
        Replica replica = other.replicas(divider).replica(0);
        ((VerdictTest.Divider) replica.law()).lenient = Double.longBitsToDouble(0xfff8_0000_0000_1234L);
        replica.graph().capture();
        assertThat(other.replicas(divider).agree()).isTrue();
    }
}
