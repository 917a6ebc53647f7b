package dev.reprise.internal.state.replica;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reprise.ControlLaw;
import dev.reprise.Output;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.Tick;
import dev.reprise.internal.state.commissioning.Survey;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.image.Dictionary;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicaSetTest {
    private final Mapping mapping = new Survey(Counter::new, FieldRoles.USUAL, new Dictionary(), graph -> {}).mapping();
    private final ReplicaSet replicas = new ReplicaSet(
            mapping,
            Counter::new,
            Task.of("counter", Counter::new)
                    .period(Duration.ofMillis(1))
                    .placement(Placement.PARALLEL)
                    .build(),
            true);
    private final JobInputs job = mapping.newJob();

    static final class Counter implements ControlLaw {
        @Output
        long count;

        @Override
        public void step(Tick tick) {
            count++;
        }
    }

    private long countAfterARun(int slot) {
        replicas.slots.recall(slot);
        replicas.discard(slot);
        assertThat(replicas.run(slot, job)).isEqualTo(RunEnd.COMPLETED);
        return replicas.slot(slot).image().words[0];
    }

    private void runAJobOnTheFirstSlotAlone() {
        replicas.slots.keepOnly(1);
        countAfterARun(0);
        replicas.commit(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSlotThatHasMissedJobsTakesTheVerifiedStateWhenItIsRecalled(int slot) {
        runAJobOnTheFirstSlotAlone();
        runAJobOnTheFirstSlotAlone();
        assertThat(countAfterARun(slot)).isEqualTo(3);
    }

    @Test
    void aLentSlotThatAgreedCommitsWhenItIsNextUsed() {
        replicas.slots.lend(1);
        replicas.slots.brief(job);
        replicas.slot(1).runLent(1, job);
        countAfterARun(0);
        replicas.commit(0b11);
        assertThat(replicas.store(1).arena.words[0]).isZero();
        assertThat(countAfterARun(1)).isEqualTo(2);
    }

    @Test
    void theReserveMendsTheOnlyOtherCopyOfTheState() {
        runAJobOnTheFirstSlotAlone();
        replicas.store().arena.words[0] ^= 4;
        assertThat(replicas.repair()).isTrue();
        assertThat(replicas.verified().image.words[0]).isEqualTo(1);
    }

    @Test
    void aReplicaThatWasNotPutBackRefusesToRun() {
        countAfterARun(0);
        assertThat(RunEnd.kind(replicas.run(0, job))).isEqualTo(RunEnd.Kind.UNLOADED);
    }

    @Test
    void aStateThatWasCommittedUnderAnotherSealIsNeverBuiltOn() {
        countAfterARun(0);
        countAfterARun(1);
        replicas.commit(0b11, 42);
        assertThat(RunEnd.completed(replicas.run(0, job))).isFalse();
        assertThat(replicas.repair()).isFalse();
    }
}
