package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Outputs;
import dev.reprise.Task;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.OutputWriter;
import org.jspecify.annotations.Nullable;

/** One reader's copy of a task's last verified outputs. */
final class OutputsCopy<L extends ControlLaw> implements Outputs<L> {
    private final TaskStatus status;
    private final Clock clock;
    private long job = -1;
    private long startedAt;
    private final CallbackInstance<L> callbacks;
    private final OutputRow row;
    private final @Nullable OutputIdentities identities;

    /** @param identities null to write over every object that fits */
    OutputsCopy(Task<L> task, TaskStatus status, Clock clock, @Nullable OutputIdentities identities) {
        this.identities = identities;
        this.status = status;
        this.clock = clock;
        callbacks = new CallbackInstance<>(task, status.mapping, new IncidentRecord.Draft());
        row = new OutputRow(status.mapping);
        refresh();
    }

    @Override
    public boolean refresh() {
        long before = job;
        take();
        return job != before;
    }

    /** Takes the latest outputs. False if both their copies are damaged; it then keeps the last. */
    boolean take() {
        if (!row.read(status.outputs)) {
            return false;
        }
        if (identities == null) {
            callbacks.show(row, null);
        } else {
            callbacks.show(row, identities.originsOf(row));
            identities.shown(row);
        }
        job = row.job();
        startedAt = row.startedAt();
        return true;
    }

    /** Tells of each of this copy's objects and arrays that the consumer's inputs hold: where, and which it is. */
    void listSources(int link, InputReader inputs, RecordWriter out) {
        OutputWriter copies = callbacks.outputs;
        for (int array = 0; array < copies.arrays(); array++) {
            listSource(copies.array(array), link, ~array, inputs, out);
        }
        for (int record = 1; identities != null && record < copies.objects(); record++) {
            listSource(copies.object(record), link, identities.birthOf(record), inputs, out);
        }
    }

    /** The object or array that {@link #listSources} named so, if the outputs still have it. */
    @Nullable
    Object source(long name) {
        if (name < 0) {
            return callbacks.outputs.array((int) ~name);
        }
        int record = identities == null ? -1 : identities.recordOf(name);
        return record < 0 || record >= callbacks.outputs.objects() ? null : callbacks.outputs.object(record);
    }

    private static void listSource(@Nullable Object object, int link, long name, InputReader inputs, RecordWriter out) {
        for (int array = 0; object != null && array < inputs.arrays(); array++) {
            if (inputs.holdsAsArray(array, object)) {
                out.put(~array).put(link).put(name);
            }
        }
        int record = object == null ? -1 : inputs.recordOf(object);
        if (record > 0) {
            out.put(record).put(link).put(name);
        }
    }

    long startedAt() {
        return startedAt;
    }

    /** Whether the task has been reset since it gave these outputs. */
    boolean isWithdrawn() {
        return status.condition.hasWithdrawn(job);
    }

    @Override
    public L law() {
        return callbacks.law;
    }

    @Override
    public long job() {
        return job;
    }

    @Override
    public long ageNanos() {
        return clock.now() - startedAt;
    }
}
