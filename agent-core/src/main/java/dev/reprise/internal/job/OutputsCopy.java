package dev.reprise.internal.job;

import dev.reprise.ControlLaw;
import dev.reprise.Outputs;
import dev.reprise.Task;
import dev.reprise.internal.journal.IncidentRecord;

/** One reader's copy of a task's last verified outputs. */
final class OutputsCopy<L extends ControlLaw> implements Outputs<L> {
    private final TaskStatus status;
    private final Machine machine;
    private final Port<L> port;
    private final OutputRow row;

    OutputsCopy(Task<L> task, TaskStatus status, Machine machine) {
        this.status = status;
        this.machine = machine;
        port = new Port<>(task, status.mapping, new IncidentRecord.Draft());
        row = new OutputRow(status.mapping);
        port.show(row.read(status.outputs), null);
    }

    @Override
    public boolean refresh() {
        long before = job();
        port.show(row.read(status.outputs), null);
        return job() != before;
    }

    @Override
    public L law() {
        return port.law;
    }

    @Override
    public long job() {
        return row.job();
    }

    @Override
    public long ageNanos() {
        return machine.now() - row.startedAt();
    }
}
