package dev.reprise.internal.job;

import dev.reprise.internal.state.image.Image;
import org.jspecify.annotations.Nullable;

/**
 * All that a task's next job needs of the process that ran its last.
 *
 * @param state after the last job that was kept; null if none was, or the task must start anew
 * @param keptJob as {@link HandoverWriter} writes it, or empty
 * @param keptInputs as {@link InputHistory} writes them: those of the last job that was kept before the last that sensed, or empty
 * @param lastInputs those of the last job that sensed, or empty
 * @param condition as {@link TaskCondition} writes it
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Handover(@Nullable Image state, long[] keptJob, long[] keptInputs, long[] lastInputs, long[] condition) {}
