package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.replica.EventInputs;
import dev.reprise.internal.state.replica.Frames;
import dev.reprise.internal.state.replica.InputReader;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.StateWatch;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Latches a task's links and calls its {@code sense}, and seals a job's inputs from what they wrote. */
final class Sensing {
    private final TaskStatus status;
    private final CallbackInstance<?> callbacks;
    private final Links<?> links;
    private final SharedWatch shared;
    private final JobTimes times;
    private final JobRecords records;
    private final IncidentRecord.Draft incident;
    private final SignalFields fields;
    private final InputReader reader;
    private final StateWatch watch;
    private final EventInputs events;

    /** Null unless there is a standby directory. */
    private final @Nullable InputHistory history;

    Sensing(
            TaskStatus status,
            CallbackInstance<?> callbacks,
            Links<?> links,
            SharedWatch shared,
            JobTimes times,
            JobRecords records) {
        this.status = status;
        this.callbacks = callbacks;
        this.links = links;
        this.shared = shared;
        this.times = times;
        this.records = records;
        incident = records.incident;
        fields = status.mapping.inputs();
        reader = new InputReader(status.mapping.callbacks(), callbacks.law);
        watch = new StateWatch(status.mapping.callbacks(), callbacks.law);
        events = new EventInputs(status.mapping, callbacks.law, status.task.factory());
        history = status.store.equals(HandoverStore.NONE) ? null : new InputHistory(status, reader, events, links);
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
        shared.open(context);
        if (!objectsValid && incident.exception == null) {
            events.refuse(reader.faultyPath());
        }
        if (history != null) {
            history.add(job, status.condition.resetsMade());
            publishTuned(history);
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

    /** In place of a job that is skipped. An operator may well pause a task to tune it. */
    void followTunables(ThreadContext context) {
        if (history != null && !status.shared.tunables.isEmpty()) {
            long version = status.shared.tunables.version();
            shared.open(context);
            if (status.shared.tunables.version() != version) {
                publishTuned(history);
            }
        }
    }

    /** Why the last job's inputs could not be used. */
    Failure.Cause cause() {
        return links.wasStale() ? Failure.Cause.STALE : Failure.Cause.SENSOR;
    }

    /** The job that was sensed last has become part of the state. */
    void kept() {
        reader.kept();
        events.kept();
        if (history != null) {
            history.kept();
        }
    }

    /** An operator has reset the task. */
    void forgetEvents() {
        events.forget();
    }

    /** Writes the inputs again, to a store that has been emptied. */
    void publish() {
        requireNonNull(history).publish();
    }

    /** Gives the tunable fields the values that the task last saw in another process. It throws if they cannot be loaded. */
    void resumeTunables(Handover handover) {
        if (handover.lastInputs().length > 0) {
            Optional.ofNullable(parse(handover.lastInputs()).tunables()).ifPresent(status.shared.tunables::write);
        }
    }

    /** Gives the callbacks' instance the inputs that it had in another process. It throws if they cannot be loaded. */
    void resume(Handover handover, long keptJob) {
        if (requireNonNull(history).forget()) {
            startAsNew();
        }
        boolean first = handover.keptInputs().length == 0;
        if (!first) {
            readAgain(handover.keptInputs(), true);
            kept();
        }
        if (handover.lastInputs().length > 0) {
            InputHistory.Restored last = readAgain(handover.lastInputs(), first);
            if (last.job() == keptJob) {
                kept();
            }
            if (last.resetsMade() != status.condition.resetsMade()) {
                forgetEvents();
            }
        }
    }

    /** The state is as new. */
    void reset() {
        reader.reset();
        if (history != null) {
            history.reset();
        }
    }

    /** This process has run the task before, and so gives the callbacks' instance the inputs of a new one. */
    private void startAsNew() {
        reset();
        forgetEvents();
        JobInputs initial = status.mapping.newJob();
        new InputReader(status.mapping.callbacks(), status.task.factory().get()).read(initial);
        reader.restore(initial, Map.of(), 0);
        reader.read(initial);
        reset();
    }

    private InputHistory.Restored readAgain(long[] words, boolean first) {
        InputHistory.Restored restored = requireNonNull(history).restore(parse(words), first);
        JobInputs job = status.inputs.first();
        job.number = restored.job();
        if (!reader.read(job)) {
            events.refuse(reader.faultyPath());
        }
        status.inputs.seal();
        history.add(job, restored.resetsMade());
        return restored;
    }

    private SensedInputs parse(long[] words) {
        return SensedInputs.read(words, status.mapping.layout().catalog.dictionary);
    }

    private void publishTuned(InputHistory inputs) {
        if (!status.shared.tunables.isEmpty()) {
            inputs.tuned(times.now());
        }
        inputs.publish();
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
