package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.replica.EventInputs;
import dev.reprise.internal.state.replica.Frames;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.InputWriter;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.StateWatch;

/** Latches a task's links and calls its {@code sense}, and seals a job's inputs from what they wrote. */
final class Sensing {
    private final TaskStatus status;
    private final CallbackInstance<?> callbacks;
    private final Links<?> links;
    private final JobTimes times;
    private final JobRecords records;
    private final IncidentRecord.Draft incident;
    private final SignalFields fields;
    private final InputReader reader;
    private final StateWatch watch;
    private final EventInputs events;

    Sensing(TaskStatus status, CallbackInstance<?> callbacks, Links<?> links, JobTimes times, JobRecords records) {
        this.status = status;
        this.callbacks = callbacks;
        this.links = links;
        this.times = times;
        this.records = records;
        incident = records.incident;
        fields = status.mapping.inputs();
        reader = new InputReader(status.mapping.callbacks(), callbacks.law);
        watch = new StateWatch(status.mapping.callbacks(), callbacks.law);
        events = new EventInputs(status.mapping, callbacks.law, status.task.factory());
    }

    /** False if the inputs cannot be used; the incident then says why. */
    boolean sense(ThreadContext context, long number) {
        events.beforeSense(events.areUnseen() ? status.inputs.of(0) : null);
        String overflowed = events.takeOverflowed();
        if (overflowed != null) {
            records.notice(context, Notice.EVENTS_DROPPED, overflowed);
        }
        JobInputs job = status.inputs.first();
        job.number = number;
        job.timeNanos = times.startedAt();
        job.elapsedNanos = times.elapsedNanos();
        Frames frames = status.replicas.frames;
        if (frames != null) {
            job.frameCounter = frames.counterOf(number);
        }
        boolean fed = links.latch(times.startedAt());
        boolean sensed = callbacks.sense();
        boolean objectsValid = read(job);
        status.inputs.seal();
        status.sensed.setRelease(number);
        if (!objectsValid && incident.exception == null) {
            events.refuse(reader.faultyPath());
        }
        CharSequence written = watch.look();
        if (written != null) {
            records.notice(context, Notice.STATE_WRITTEN, written);
        }
        if (!fed || !sensed || incident.exception != null) {
            return false;
        }
        incident.input = fields.firstInvalid(job.inputs, 0);
        if (incident.input >= 0) {
            incident.name(fields.signals().get(incident.input).name());
        } else if (!objectsValid) {
            CaptureFailure trouble = reader.trouble();
            incident.name(reader.faultyPath());
            incident.trouble = trouble == null ? null : trouble.cause();
        }
        return incident.input < 0 && objectsValid;
    }

    /** Why the last job's inputs could not be used. */
    Failure.Cause cause() {
        return links.wasStale() ? Failure.Cause.STALE : Failure.Cause.SENSOR;
    }

    /** The job that was sensed last has become part of the state. */
    void kept() {
        reader.kept();
        events.kept();
    }

    /** An operator has reset the task. */
    void forgetEvents() {
        events.forget();
    }

    /** Gives the callbacks' instance the inputs that it had in another process. False if they cannot be loaded. */
    boolean resume(Handover handover) {
        JobInputs inputs = handover.inputs();
        try {
            if (inputs != null) {
                InputWriter.of(status.mapping.callbacks(), callbacks.law).write(inputs);
                // Only a job that was kept has left the replicas copies of these very objects.
                if (inputs.timeNanos == handover.keptAt() && reader.read(status.mapping.newJob())) {
                    reader.kept();
                }
                if (inputs.timeNanos != handover.keptAt()) {
                    events.afterSense();
                    events.beforeSense(null);
                }
            }
            return true;
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            return false;
        }
    }

    /** The state is as new. */
    void reset() {
        reader.reset();
    }

    /** Reading a collection throws if another thread is changing it. */
    private boolean read(JobInputs job) {
        try {
            events.afterSense();
            return reader.read(job);
        } catch (Throwable e) {
            incident.exception = incident.exception == null ? e : incident.exception;
            return false;
        }
    }
}
