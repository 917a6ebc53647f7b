package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.job.HandoverWriter;
import dev.reprise.internal.job.SensedInputs;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.migration.OutputParts;
import dev.reprise.internal.state.migration.RecordedLaw;
import dev.reprise.internal.state.store.StateStore;
import org.jspecify.annotations.Nullable;

/** Reads one task's parts of another version's state file. One thread. */
final class RecordedTask {
    final TaskHeader header;
    final StateFile.TaskParts parts;
    final RecordedLaw law;
    final OutputParts outputs;

    private final PartDefinitions stateDefinitions;
    private final PartDefinitions inputsDefinitions;

    /** The state after a job. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record State(long[] head, Image image, HandoverWriter.KeptJob job) {}

    /** As an {@link InputHistory} has them. */
    @SuppressWarnings("ArrayRecordComponent")
    record Inputs(long[] head, @Nullable SensedInputs kept, SensedInputs last) {}

    RecordedTask(TaskHeader header, StateFile.TaskParts parts) {
        this.header = header;
        this.parts = parts;
        law = header.law();
        outputs = new OutputParts(
                law.initial(), header.outputs(), requireNonNull(header.state()).outputs());
        stateDefinitions = new PartDefinitions(law.initial());
        inputsDefinitions = new PartDefinitions(law.initial());
    }

    /**
     * Null if no job has been kept.
     *
     * @throws IllegalArgumentException as {@link Slots#read()} does
     */
    @Nullable
    State state() {
        Slots.Entry entry = parts.state().read();
        if (entry == null) {
            return null;
        }
        stateDefinitions.learn(entry.definitions());
        return new State(
                entry.head(),
                StateStore.imageOf(law.initial().dictionary, law.initial().head, entry.body(), entry.appended()),
                HandoverWriter.KeptJob.of(entry.tail()));
    }

    /** Likewise, if none has sensed. */
    @Nullable
    Inputs inputs() {
        Slots.Entry entry = parts.inputs().read();
        if (entry == null || entry.tail().length == 0) {
            return null;
        }
        inputsDefinitions.learn(entry.definitions());
        Dictionary dictionary = law.initial().dictionary;
        return new Inputs(
                entry.head(),
                entry.body().length == 0 ? null : SensedInputs.read(entry.body(), dictionary),
                SensedInputs.read(entry.tail(), dictionary));
    }
}
