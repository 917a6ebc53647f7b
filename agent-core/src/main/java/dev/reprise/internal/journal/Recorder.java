package dev.reprise.internal.journal;

import dev.reprise.internal.formatone.Snapshot;
import dev.reprise.internal.recovery.Core;
import dev.reprise.internal.recovery.CorePool;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.Resolution;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.recovery.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Turns what one thread does into records, without allocating. All go to the journal, if there is one; those that people
 * should hear of also go to the notices.
 */
public final class Recorder {

    private final RecordWriter out;
    private final @Nullable JournalFeed journal;
    private final RecordSink notices;

    public Recorder(RunHeader run, @Nullable JournalFeed journal, RecordSink notices) {
        this.out = new RecordWriter(journal == null ? IncidentRecord.MOST_WORDS : mostWords(run));
        this.journal = journal;
        this.notices = notices;
    }

    /** The length of the longest record but the header. */
    static int mostWords(RunHeader run) {
        int image = run.tasks().stream()
                .mapToInt(task -> task.signals().size() + task.inputs().size())
                .max()
                .orElse(0);
        int episode = Situation.WORDS + 2 * run.cores().length * Core.WORDS + Resolution.WORDS + Tape.MOST_WORDS;
        return JobRecord.FIXED_WORDS + Math.max(episode, image + StoredValues.MOST_WORDS);
    }

    public boolean journaling() {
        return journal != null;
    }

    /** Whether it is time for a snapshot: it is about once a second, and after a gap. */
    public boolean snapshotDue(long nowNanos) {
        return journal != null && journal.snapshotDue(nowNanos);
    }

    public void snapshot(long nowNanos, CorePool pool) {
        if (journal != null) {
            journal.beginSnapshot(nowNanos);
            int at = out.start(RecordType.SNAPSHOT, 0).put(nowNanos).reserve(pool.words());
            pool.save(out.words(), at);
            write();
        }
    }

    /** A task's verified state, and the values of which the image has only hashes. */
    public void state(int task, long nextJob, Snapshot verified) {
        out.start(RecordType.STATE, task).put(nextJob).put(verified.words(), 0, verified.words().length);
        StoredValues.write(out, verified);
        write();
    }

    public void job(int task, JobRecord job) {
        if (journal != null) {
            job.write(out, task);
            write();
        }
    }

    public void reset(int task) {
        out.start(RecordType.RESET, task);
        write();
    }

    public void image(int task, long job, int replica, int core, long outcome, long[] image) {
        if (journal != null) {
            out.start(RecordType.IMAGE, task)
                    .put(job)
                    .put(replica)
                    .put(core)
                    .put(outcome)
                    .put(image, 0, image.length);
            write();
        }
    }

    /** One recovery, with the pool before and after it. */
    public void episode(int task, long job, Ladder ladder, long[] poolBefore, CorePool pool) {
        if (journal != null) {
            out.start(RecordType.EPISODE, task).put(job);
            int at = out.reserve(Situation.WORDS + Resolution.WORDS);
            ladder.situation().save(out.words(), at);
            ladder.resolution().save(out.words(), at + Situation.WORDS);
            pools(poolBefore, pool).put(ladder.tape().words(), 0, ladder.tape().length());
            write();
        }
    }

    /** The end of one diagnosis. Its observations are part of the pool before it. */
    public void diagnosis(int core, long nowNanos, long[] poolBefore, CorePool pool) {
        if (journal != null) {
            out.start(RecordType.DIAGNOSIS, core).put(nowNanos);
            pools(poolBefore, pool);
            write();
        }
    }

    public void incident(int task, IncidentRecord.Draft incident, Resolution resolution) {
        incident.write(out, task, resolution);
        announce();
    }

    public void core(Core core, long nowNanos, CoreRecord.Reason reason) {
        CoreRecord.write(out, core, nowNanos, reason);
        announce();
    }

    public void doubt(int task, long nowNanos, int core, long firstJob, long lastJob) {
        out.start(RecordType.DOUBT, task).put(nowNanos).put(core).put(firstJob).put(lastJob);
        announce();
    }

    public void retired(RetiredRecord.Test test, int which, long nowNanos, int firstCore, int secondCore) {
        out.start(RecordType.RETIRED, which)
                .put(test.ordinal())
                .put(nowNanos)
                .put(firstCore)
                .put(secondCore);
        announce();
    }

    private RecordWriter pools(long[] before, CorePool after) {
        int at = out.put(before, 0, before.length).reserve(after.words());
        after.save(out.words(), at);
        return out;
    }

    private void announce() {
        write();
        notices.offer(out.words(), out.length());
    }

    private void write() {
        if (journal != null) {
            journal.write(out.words(), out.length());
        }
    }
}
