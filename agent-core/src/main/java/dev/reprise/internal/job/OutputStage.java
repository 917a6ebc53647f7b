package dev.reprise.internal.job;

import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.ObjectOutputs;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlots;
import org.jspecify.annotations.Nullable;

/** A task's last verified outputs, and the next ones while they are checked. The task's thread. */
final class OutputStage {
    private final TaskStatus status;
    private final ReplicaSet replicas;
    private final ObjectOutputs objects;

    /** They change places. */
    private final OutputRow[] rows;

    private int last;
    private @Nullable CharSequence invalid;

    OutputStage(TaskStatus status) {
        this.status = status;
        replicas = status.replicas;
        rows = new OutputRow[] {new OutputRow(status.mapping), new OutputRow(status.mapping)};
        objects = new ObjectOutputs(status.mapping.layout());
        startFrom(replicas.initial(), -1, 0, new long[0]);
    }

    /** Makes the outputs of a state the last, as those of a job that ran before any here. */
    void startFrom(Snapshot state, long job, long startedAt, long[] births) {
        objects.startFrom(state);
        last().set(job, startedAt, state.image, objects.image);
        last().setBirths(births);
    }

    OutputRow last() {
        return rows[last];
    }

    /** The same, mended; or null if that cannot be done. */
    @Nullable
    OutputRow lastIfSound() {
        return last().mend(replicas.repairs) ? last() : null;
    }

    /** Takes the next outputs from a result that some replicas hold. False if it is no longer the one that was voted on, and cannot be mended. */
    boolean take(int holders, long job, long startedAt) {
        return read(holders, job, startedAt) || (mend(holders) && read(holders, job, startedAt));
    }

    /** The path of an output that is not valid, among those that were taken last. */
    @Nullable
    CharSequence invalid() {
        return invalid;
    }

    /** Those that were taken last are now the last verified ones. */
    void commit() {
        last = 1 - last;
    }

    /** After a commit, tells which of the objects before each is. Null if the outputs have been damaged. */
    int @Nullable [] trace(int holders) {
        int[] origins =
                objects.keep(replicas.replica(ReplicaSlots.first(holders)).objects());
        if (!last().mend(replicas.repairs)) {
            return null;
        } else if (status.linked && last().hasObjects()) {
            last().trace(rows[1 - last].mend(replicas.repairs) ? rows[1 - last] : null, origins, objects.count());
        }
        return origins;
    }

    /** The state is as new, and so is each object of the next outputs. */
    void reset() {
        objects.forget();
    }

    private boolean read(int holders, long job, long startedAt) {
        OutputRow next = rows[1 - last];
        Image result = replicas.replica(ReplicaSlots.first(holders)).image();
        int others = holders & (holders - 1);
        try {
            CharSequence found = objects.firstInvalid(result);
            if (found != null || invalid != null) {
                invalid = found;
            }
        } catch (RuntimeException e) {
            if (result.isSound()) {
                throw e;
            }
            return false;
        }
        next.set(job, startedAt, result, objects.image);
        boolean bySeal = others == 0 || next.hasObjects();
        return bySeal
                ? result.isSound()
                : next.hasPlainOf(replicas.replica(ReplicaSlots.first(others)).image());
    }

    private boolean mend(int holders) {
        boolean sound = true;
        for (int rest = holders; rest != 0; rest &= rest - 1) {
            sound &= replicas.mendResult(ReplicaSlots.first(rest));
        }
        return sound;
    }
}
