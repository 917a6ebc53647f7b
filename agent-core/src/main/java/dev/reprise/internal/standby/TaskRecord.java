package dev.reprise.internal.standby;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.job.Handover;
import dev.reprise.internal.job.HandoverStore;
import dev.reprise.internal.job.TaskCondition;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.standby.os.OperatingSystem;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.StateStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One task's {@link Handover}, in whichever state file the process has now.
 *
 * <pre>
 *              head                          definitions   body               tail
 * state        | stamp | the agent's time |  definitions   the image          the kept job
 * inputs       |       | the agent's time |  definitions   the kept job's     the last job's
 * condition    | stamp |                                   its words</pre>
 */
final class TaskRecord implements HandoverStore {
    private static final int TIME = Timestamp.WORDS;
    private static final long[] NONE = {};

    private final OperatingSystem system;
    private final Probation probation;
    private final Image initial;
    private final PartDefinitions stateDefinitions;
    private final PartDefinitions inputsDefinitions;
    private final boolean inputsHaveImages;

    // One for each writer.
    private final long[] ownHead = new long[Slots.HEAD];
    private final long[] sharedHead = new long[Slots.HEAD];
    private final long[] inputsHead = new long[Slots.HEAD];

    /** Null until this process has been elected. */
    private volatile StateFile.@Nullable TaskParts parts;

    /** The parts that have all that the task's thread has written. */
    private volatile StateFile.@Nullable TaskParts filled;

    private StateFile.@Nullable TaskParts filling;

    /** Those of a file that is about to be used. A successor may find it, and must repeat no job. */
    private volatile StateFile.@Nullable TaskParts coming;

    /**
     * A handover, and its times.
     *
     * @param keptAt null if no job has been kept
     * @param timeNanos the agent's, at that stamp
     * @param tunedAt the agent's, when the task last looked at its tunable fields
     */
    record Saved(Handover handover, @Nullable Timestamp keptAt, long timeNanos, long tunedAt) {}

    TaskRecord(OperatingSystem system, CommissionedLaw commission, Probation probation) {
        this.system = system;
        this.probation = probation;
        initial = commission.facts().initial();
        stateDefinitions = new PartDefinitions(initial);
        inputsDefinitions = new PartDefinitions(initial);
        SignalFields inputs = commission.mapping().inputs();
        inputsHaveImages = inputs.hasObjects() || !inputs.events().isEmpty();
    }

    /** @param whole whether they have the task's state and inputs already */
    void writeTo(StateFile.TaskParts next, boolean whole) {
        if (whole) {
            filled = next;
        }
        parts = next;
        coming = null;
    }

    void announce(StateFile.@Nullable TaskParts next) {
        coming = next;
    }

    /** Whether the task's thread has written to the parts that are in use. */
    @SuppressWarnings("ReferenceEquality")
    boolean isFilled() {
        return filled == parts;
    }

    @Override
    public void beat(long job) {
        StateFile.TaskParts next = coming;
        if (next != null) {
            next.state().beat(Beat.RUNNING.at(job));
        }
        requireNonNull(parts).state().beat(Beat.RUNNING.at(job));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean isEmptied() {
        StateFile.TaskParts now = parts;
        if (filled == now) {
            return false;
        }
        filling = now;
        return true;
    }

    @Override
    public void failedSafe(Failure.Cause cause, long inARow) {
        probation.failedSafe(cause, inARow);
    }

    @Override
    public void refilled() {
        filled = filling;
    }

    @Override
    public void writeInputs(long tunedAt, RecordWriter kept, RecordWriter last, List<Constant> constants) {
        inputsHead[TIME] = tunedAt;
        if (inputsHaveImages) {
            inputsDefinitions.define(constants);
        }
        requireNonNull(parts)
                .inputs()
                .write(
                        inputsHead,
                        inputsHaveImages ? inputsDefinitions.words : Slots.NOTHING,
                        inputsHaveImages ? inputsDefinitions.seal : Slots.NO_SEAL,
                        kept.words(),
                        kept.length(),
                        Seal.of(kept.words(), kept.length()),
                        last);
    }

    @Override
    public void writeState(long now, @Nullable Image verified, List<Constant> constants, RecordWriter keptJob) {
        Slots slots = requireNonNull(parts).state();
        if (verified == null) {
            slots.clear();
            return;
        }
        stamp(now, constants);
        slots.begin(ownHead, stateDefinitions.words, stateDefinitions.seal, verified, keptJob);
    }

    @Override
    public boolean writeChanges(long now, Image changes, List<Constant> constants, RecordWriter keptJob) {
        stamp(now, constants);
        return requireNonNull(parts).state().append(ownHead, stateDefinitions.seal, changes, keptJob);
    }

    private void stamp(long now, List<Constant> constants) {
        stateDefinitions.define(constants);
        Timestamp.writeNow(system, ownHead);
        ownHead[TIME] = now;
    }

    @Override
    public void writeCondition(boolean byTasksThread, long[] words) {
        StateFile.TaskParts now = requireNonNull(parts);
        long[] head = byTasksThread ? ownHead : sharedHead;
        Timestamp.writeNow(system, head);
        (byTasksThread ? now.ownCondition() : now.sharedCondition())
                .write(
                        head,
                        Slots.NOTHING,
                        Slots.NO_SEAL,
                        words,
                        words.length,
                        Seal.of(words, words.length),
                        Slots.NOTHING);
    }

    /** @throws IllegalArgumentException if it cannot be used, with a clause that says why */
    Saved read(StateFile.TaskParts from, long[] condition) {
        Slots.Entry state = from.state().read();
        Slots.Entry inputs = from.inputs().read();
        if (inputs != null) {
            inputsDefinitions.learn(inputs.definitions());
        }
        if (state != null) {
            stateDefinitions.learn(state.definitions());
        }
        Handover handover = new Handover(
                state == null
                        ? null
                        : StateStore.imageOf(initial.dictionary, initial.head, state.body(), state.appended()),
                state == null ? NONE : state.tail(),
                inputs == null ? NONE : inputs.body(),
                inputs == null ? NONE : inputs.tail(),
                condition);
        return new Saved(
                handover,
                state == null ? null : Timestamp.read(state.head()),
                state == null ? 0 : state.head()[TIME],
                inputs == null ? 0 : inputs.head()[TIME]);
    }

    /** The condition in the newer of two entries, if there is one. */
    static long @Nullable [] latest(Slots.@Nullable Entry one, Slots.@Nullable Entry other) {
        if (one == null || other == null) {
            return one != null ? one.body() : other != null ? other.body() : null;
        }
        return one.body()[TaskCondition.VERSION] > other.body()[TaskCondition.VERSION] ? one.body() : other.body();
    }
}
