package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Outputs;
import dev.reprise.Task;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.journal.IncidentRecord;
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

    long startedAt() {
        return startedAt;
    }

    /** Whether the task has been reset since it gave these outputs. */
    boolean isWithdrawn() {
        return status.hasWithdrawn(job);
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
