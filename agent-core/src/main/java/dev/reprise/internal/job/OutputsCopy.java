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
    private final CallbackInstance<L> port;
    private final OutputRow row;
    private final @Nullable OutputIdentities lineage;

    /** @param lineage null to write over every object that fits */
    OutputsCopy(Task<L> task, TaskStatus status, Clock clock, @Nullable OutputIdentities lineage) {
        this.lineage = lineage;
        this.status = status;
        this.clock = clock;
        port = new CallbackInstance<>(task, status.mapping, new IncidentRecord.Draft());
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
        if (lineage == null) {
            port.show(row, null);
        } else {
            port.show(row, lineage.originsOf(row));
            lineage.shown(row);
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
        return port.law;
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
