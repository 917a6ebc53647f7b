package dev.reprise.internal.journal;

import java.util.Objects;

/**
 * The jobs of one task that were delivered on the word of one core alone, between its last passed test and a failed one.
 *
 * @param core its place in the pool
 */
public record DoubtRecord(int task, long timeNanos, int core, long firstJob, long lastJob) {
    public static DoubtRecord read(RecordReader in, RunHeader run) {
        return new DoubtRecord(
                Objects.checkIndex(in.subject(), run.tasks().size()),
                in.word(),
                in.index(run.cores().length),
                in.word(),
                in.word());
    }
}
