package dev.reprise.internal.job;

import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.image.Changes;
import dev.reprise.internal.state.image.Image;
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
    private final Image export;

    /** The seal of the state that the store has. */
    private long written;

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
        SizeHint room = status.mapping.layout().room;
        export = new Image(
                replicas.initial().image.dictionary, replicas.initial().image.head, room.words() + room.objects());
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
            writeWhole(now);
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
        Image result = replicas.committed();
        if (Changes.areIn(result)
                && Changes.before(result) == written
                && store.writeChanges(now, result, replicas.store().constants(), keptJob)) {
            written = result.sealed;
        } else {
            writeWhole(now);
        }
    }

    private void writeWhole(long now) {
        boolean any = keptJob.length() > 0 && replicas.repair();
        if (any) {
            replicas.store().export(export);
        }
        store.writeState(now, any ? export : null, replicas.store().constants(), keptJob);
        written = replicas.store().seal();
    }

    /** The words of a job that another process kept. */
    void continueFrom(long[] words) {
        keptJob.clear();
        keptJob.put(words, 0, words.length);
    }
}
