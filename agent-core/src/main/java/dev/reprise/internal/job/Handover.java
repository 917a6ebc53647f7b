package dev.reprise.internal.job;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import org.jspecify.annotations.Nullable;

/**
 * Where a task stood after its last job in another process.
 *
 * @param keptAt when the last job that is part of the state started, or -1
 * @param inputs the last job's, with its time, since {@code sense} need not write an input that has not changed; null if it had none
 */
public record Handover(
        long nextJob, long keptAt, Image state, @Nullable JobInputs inputs) {}
