package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a task's {@link Handover} is left for the process that runs its next job. The task's thread, unless a method says otherwise. No method
 * throws, and none allocates unless a law's objects have taken a new shape.
 */
public interface HandoverStore {
    /** For an agent that has no standby directory. */
    HandoverStore NONE = new HandoverStore() {};

    /** A job of this number has begun. */
    default void beat(long job) {}

    /** The fail-safe is about to be called, for the last of so many in a row. Any thread. */
    default void failedSafe(Failure.Cause cause, long inARow) {}

    /** Whether the store has been made anew, so that the inputs and the state must be written again. */
    default boolean isEmptied() {
        return false;
    }

    /** That has been done. */
    default void refilled() {}

    /**
     * @param tunedAt the agent's time at which the tunable fields were seen to be as the last record has them
     * @param constants those that either record refers to
     */
    default void writeInputs(long tunedAt, RecordWriter kept, RecordWriter last, List<Constant> constants) {}

    /**
     * @param now the agent's time
     * @param verified a whole image or an export, or null if no job has been kept
     * @param constants those that it refers to
     */
    default void writeState(long now, @Nullable Image verified, List<Constant> constants, RecordWriter keptJob) {}

    /** The same, by the changes to the state that was written last. False if it must be written whole. */
    default boolean writeChanges(long now, Image changes, List<Constant> constants, RecordWriter keptJob) {
        return true;
    }

    /** The task's thread has one place for a {@link TaskCondition}. All others share a second, and write it one at a time. */
    default void writeCondition(boolean byTasksThread, long[] words) {}
}
