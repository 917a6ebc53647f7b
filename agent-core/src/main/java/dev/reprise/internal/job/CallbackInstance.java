package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Task;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.state.replica.KnownNames;
import dev.reprise.internal.state.replica.Mapping;
import dev.reprise.internal.state.replica.OutputWriter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An instance of the law for the callbacks, so that nothing outside ever touches a replica. One thread at a time. */
final class CallbackInstance<L extends ControlLaw> implements Failure {
    final L law;
    final Task<L> task;
    final OutputWriter outputs;
    private final KnownNames names;
    private final IncidentRecord.Draft incident;
    private long consecutive;

    /** @param incident what the fail-safe is told */
    CallbackInstance(Task<L> task, Mapping mapping, IncidentRecord.Draft incident) {
        this.task = task;
        this.incident = incident;
        names = mapping.names()
                .with(task.links().stream().map(link -> link.producer().name()).toList());
        law = task.factory().get();
        outputs = new OutputWriter(mapping.callbacks(), law);
    }

    /** Calls {@code sense}. False if it throws; the incident then holds what. */
    boolean sense() {
        try {
            task.sense().accept(law);
            return true;
        } catch (Throwable e) {
            // What a link's copy threw comes first, and is the likely reason for this.
            incident.exception = incident.exception == null ? e : incident.exception;
            return false;
        }
    }

    /** Sends the frame if there is one, and calls {@code actuate}. False if either throws; the incident then holds what. */
    boolean actuate(OutputRow row, int[] origins, @Nullable ByteBuffer frame) {
        try {
            show(row, origins);
            if (frame != null) {
                task.transmit().accept(frame);
            }
            task.actuate().accept(law);
            return true;
        } catch (Throwable e) {
            incident.exception = e;
            return false;
        }
    }

    /** Calls the fail-safe, with these outputs if there are any and they can be written. Returns what was thrown, if anything. */
    @Nullable
    Throwable failSafe(@Nullable OutputRow row, long failuresInARow) {
        consecutive = failuresInARow;
        Throwable thrown = null;
        try {
            if (row != null) {
                show(row, null);
            }
        } catch (Throwable e) {
            thrown = e;
        }
        try {
            task.failSafe().accept(law, this);
            return thrown;
        } catch (Throwable e) {
            return e;
        }
    }

    /** @param origins which of the last objects each is; or null, to write over them all */
    void show(OutputRow row, int @Nullable [] origins) {
        outputs.writePlain(row.words(), OutputRow.PLAIN);
        if (row.hasObjects()) {
            outputs.writeObjects(row.objects(), origins);
        }
    }

    @Override
    public Cause cause() {
        return requireNonNull(incident.cause);
    }

    @Override
    public long job() {
        return incident.job;
    }

    @Override
    public long consecutive() {
        return consecutive;
    }

    @Override
    public @Nullable String signal() {
        return incident.path.length() == 0 ? null : names.of(incident.path);
    }

    @Override
    public @Nullable Throwable exception() {
        return incident.exception;
    }

    @Override
    public String toString() {
        return incident.cause == null ? task.name() : Messages.of(task, this);
    }
}
