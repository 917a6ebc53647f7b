package dev.reprise.internal.job;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.replica.ReplicaSet;

/**
 * Leaves the last job that was kept for a successor, before its outputs act: the verified state, and these words. The task's thread.
 *
 * <pre>| the job | its start | the task's pauses and resumes by then | its frame's counter | a count, and its outputs' births |</pre>
 */
public final class HandoverWriter {
    private static final int JOB = 0;
    private static final int STARTED_AT = 1;

    private final TaskStatus status;
    private final HandoverStore store;
    private final ReplicaSet replicas;
    private final Sensing sensing;
    private final RecordWriter keptJob;

    /** The words, as they are read. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record KeptJob(long number, long startedAt, long mode, int frameCounter, long[] births) {
        /** Of no job, if there are no words. */
        public static KeptJob of(long[] words) {
            if (words.length == 0) {
                return new KeptJob(-1, -1, 0, 0, words);
            }
            RecordReader in = RecordReader.of(words);
            return new KeptJob(in.word(), in.word(), in.word(), (int) in.word(), in.sized());
        }
    }

    HandoverWriter(TaskStatus status, Sensing sensing) {
        this.status = status;
        this.sensing = sensing;
        store = status.store;
        replicas = status.replicas;
        keptJob = new RecordWriter(5
                + (status.mapping.outputs().hasObjects()
                        ? status.mapping.layout().room.objects()
                        : 0));
    }

    /** Writes all again, if the store has lost it. */
    void refill(long now) {
        if (store.isEmptied()) {
            if (keptJob.length() > 0 && keptJob.words()[JOB] <= status.condition.resetAfterJob()) {
                // The state has been reset, so it no longer has that job's outputs.
                keptJob.words()[STARTED_AT] = -1;
            }
            // First, since a state that is there counts, and may be older than the last job that failed.
            status.condition.publishOwn();
            sensing.publish();
            store.writeState(
                    now, keptJob.length() > 0 && replicas.repair() ? replicas.verified().image : null, keptJob);
            store.refilled();
        }
    }

    /** @param mode the task's, as the job began */
    void kept(long job, long startedAt, long mode, OutputRow outputs, long now) {
        keptJob.clear();
        keptJob.put(job).put(startedAt).put(mode).put(replicas.frames == null ? 0 : replicas.frames.counterOf(job));
        outputs.writeBirths(keptJob);
        if (replicas.tables.isLost()) {
            status.condition.resetAfter(job, status.condition.resetsMade());
        }
        store.writeState(now, replicas.verified().image, keptJob);
    }

    /** The words of a job that another process kept. */
    void continueFrom(long[] words) {
        keptJob.clear();
        keptJob.put(words, 0, words.length);
    }
}
