package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Outputs;
import dev.reprise.Task;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.lane.Clock;

/** One reader's copy of a task's last verified outputs. */
final class OutputsCopy<L extends ControlLaw> implements Outputs<L> {
    private final TaskStatus status;
    private final Clock clock;
    private long job = -1;
    private long startedAt;
    private final Port<L> port;
    private final OutputRow row;

    OutputsCopy(Task<L> task, TaskStatus status, Clock clock) {
        this.status = status;
        this.clock = clock;
        port = new Port<>(task, status.mapping, new IncidentRecord.Draft());
        row = new OutputRow(status.mapping);
        refresh();
    }

    @Override
    public boolean refresh() {
        long before = job;
        if (row.read(status.outputs)) {
            port.show(row, null);
            job = row.job();
            startedAt = row.startedAt();
        }
        return job != before;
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
