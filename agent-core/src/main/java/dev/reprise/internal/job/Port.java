package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.Failure;
import dev.reprise.Task;
import dev.reprise.internal.formatone.Pins;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.law.Mapping;
import org.jspecify.annotations.Nullable;

/** An instance of the law for the callbacks, so that nothing outside ever touches a replica. One thread at a time. */
final class Port<L extends ControlLaw> implements Failure {
    final L law;

    private final Task<L> task;
    private final Pins inputs;
    private final Pins outputs;
    private final Mapping mapping;
    private final IncidentRecord.Draft incident;
    private long consecutive;

    /** @param incident what the fail-safe is told */
    Port(Task<L> task, Mapping mapping, IncidentRecord.Draft incident) {
        this.task = task;
        this.mapping = mapping;
        this.incident = incident;
        law = task.factory().get();
        // A harness's replicas are of a rewritten class.
        inputs = mapping.inputs().forInstance(law, Pins::inputsOf);
        outputs = mapping.outputs().forInstance(law, Pins::outputsOf);
    }

    /** Calls {@code sense}, and reads the inputs. False if they cannot be used; the incident then says why. */
    boolean sense(long[] words) {
        try {
            task.sense().accept(law);
        } catch (Throwable e) {
            incident.exception = e;
        }
        inputs.read(law, words, 0);
        incident.signal = incident.exception == null ? inputs.firstInvalid(words, 0) : -1;
        return incident.exception == null && incident.signal < 0;
    }

    /** Calls {@code actuate}. False if it throws; the incident then holds what. */
    boolean actuate(long[] words, int at) {
        try {
            outputs.write(law, words, at);
            task.actuate().accept(law);
            return true;
        } catch (Throwable e) {
            incident.exception = e;
            return false;
        }
    }

    /** Calls the fail-safe with these outputs. Returns what it threw, if anything. */
    @Nullable
    Throwable failSafe(long[] words, int at, long failuresInARow) {
        consecutive = failuresInARow;
        try {
            show(words, at);
            task.failSafe().accept(law, this);
            return null;
        } catch (Throwable e) {
            return e;
        }
    }

    void show(long[] words, int at) {
        outputs.write(law, words, at);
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
        if (incident.signal < 0) {
            return null;
        }
        return (incident.cause == Cause.SENSOR
                        ? inputs.signals()
                        : mapping.layout().signals())
                .get(incident.signal)
                .name();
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
