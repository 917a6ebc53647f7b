package dev.reprise.internal.job;

import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.replica.InputReader;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Mapping;
import dev.reprise.internal.replica.Notice;
import dev.reprise.internal.replica.StateWatch;
import dev.reprise.internal.state.SignalFields;
import dev.reprise.internal.state.Trouble;

/** Calls a task's {@code sense}, and takes a job's inputs from what it wrote. */
final class Sensing {
    final InputReader reader;
    private final int index;
    private final Port<?> port;
    private final SignalFields pins;
    private final StateWatch watch;
    private final IncidentRecord.Draft incident;
    private final Recorder recorder;

    Sensing(int index, Mapping mapping, Port<?> port, IncidentRecord.Draft incident, Recorder recorder) {
        this.index = index;
        this.port = port;
        this.incident = incident;
        this.recorder = recorder;
        pins = mapping.inputs();
        reader = new InputReader(mapping.callbacks(), port.law);
        watch = new StateWatch(mapping.callbacks(), port.law);
    }

    /** False if the inputs cannot be used; the incident then says why. */
    boolean sense(JobInputs job) {
        boolean sensed = port.sense();
        boolean objectsValid = read(job);
        CharSequence written = watch.look();
        if (written != null) {
            recorder.notice(index, Notice.STATE_WRITTEN, job.timeNanos, job.number, written);
        }
        if (!sensed || incident.exception != null) {
            return false;
        }
        incident.input = pins.firstInvalid(job.inputs, 0);
        if (incident.input >= 0) {
            incident.name(pins.signals().get(incident.input).name());
        } else if (!objectsValid) {
            Trouble trouble = reader.trouble();
            incident.name(reader.faultyPath());
            incident.trouble = trouble == null ? null : trouble.cause();
        }
        return incident.input < 0 && objectsValid;
    }

    /** Reading a collection throws if another thread is changing it. */
    private boolean read(JobInputs job) {
        try {
            return reader.read(job);
        } catch (Throwable e) {
            incident.exception = incident.exception == null ? e : incident.exception;
            return false;
        }
    }
}
