package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.recovery.Tape;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Notice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns what one thread does into records, without allocating. All go to the journal, if there is one; those that people
 * should hear of also go to the notices.
 */
public final class Recorder {

    private static final int MOST_NEEDS = 1024;

    private final RecordWriter out;
    private final @Nullable JournalFeed journal;
    private final RecordSink notices;
    private final RecordSink splitter;
    private final int wholeWords;

    /** @param writer as {@link Splitter} numbers them */
    public Recorder(RunHeader run, int writer, @Nullable JournalFeed journal, RecordSink notices) {
        int usual = run.tasks().stream()
                .mapToInt(task -> 3 * usualWords(task)
                        + task.inputs().size()
                        + 2 * task.links().size())
                .max()
                .orElse(0);
        out = new RecordWriter(journal == null ? IncidentRecord.MOST_WORDS : mostWords(run) + usual);
        this.journal = journal;
        this.notices = notices;
        wholeWords = mostWords(run);
        splitter = journal == null ? (words, length) -> true : new Splitter(writer, wholeWords, journal::write);
    }

    /** The length of the longest record but the header. A longer one goes in parts. */
    static int mostWords(RunHeader run) {
        return JobRecord.FIXED_WORDS
                + Situation.WORDS
                + 2 * run.cores().length * Core.WORDS
                + RecoveryResult.WORDS
                + Tape.MOST_WORDS;
    }

    static int usualWords(TaskHeader task) {
        return requireNonNull(task.state()).usualWords();
    }

    public boolean journaling() {
        return journal != null;
    }

    /** Whether it is time for a snapshot: it is about once a second, and after a gap. */
    public boolean snapshotDue(long nowNanos) {
        return journal != null && journal.snapshotDue(nowNanos);
    }

    /** How many snapshots there have been, by any thread. */
    public long snapshots() {
        return journal == null ? 0 : journal.snapshots();
    }

    /** Begins a snapshot, unless another thread is doing so. Each task's {@link #state} is then due. */
    public void snapshot(long nowNanos, CorePool pool) {
        if (journal != null && journal.beginSnapshot(nowNanos)) {
            try {
                int at = out.start(RecordType.SNAPSHOT, 0).put(nowNanos).reserve(pool.words());
                pool.save(out.words(), at);
                write();
            } finally {
                journal.endSnapshot();
            }
        }
    }

    /** A task's verified state. */
    public void state(int task, long nextJob, Image verified) {
        needs(task, verified);
        out.start(RecordType.STATE, task).put(nextJob).sealedImage(verified);
        write();
    }

    public void job(int task, JobRecord job) {
        if (journal != null) {
            needs(task, job.inputObjects);
            needs(task, job.outputObjects);
            job.write(out, task);
            write();
        }
    }

    public void tuned(int task, Image values) {
        if (journal != null) {
            out.start(RecordType.TUNED, task).sealedImage(values);
            write();
        }
    }

    public void reset(int task) {
        out.start(RecordType.RESET, task);
        write();
    }

    public void image(int task, long job, int replica, int core, long outcome, Image image) {
        if (journal != null) {
            needs(task, image);
            out.start(RecordType.IMAGE, task)
                    .put(job)
                    .put(replica)
                    .put(core)
                    .put(outcome)
                    .image(image);
            write();
        }
    }

    /** One recovery, with the pool before and after it. */
    public void episode(int task, long job, Ladder ladder, long[] poolBefore, CorePool pool) {
        if (journal != null) {
            out.start(RecordType.EPISODE, task).put(job);
            int at = out.reserve(Situation.WORDS + RecoveryResult.WORDS);
            ladder.situation().save(out.words(), at);
            ladder.result().save(out.words(), at + Situation.WORDS);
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

    public void incident(int task, IncidentRecord.Draft incident, RecoveryResult resolution) {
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

    public void notice(int task, Notice notice, long nowNanos, long job, @Nullable CharSequence name) {
        out.start(RecordType.NOTICE, task)
                .put(notice.ordinal())
                .put(nowNanos)
                .put(job)
                .text(name, IncidentRecord.MOST_TEXT);
        announce();
    }

    /** Has the drain thread define the constants of an image. */
    private void needs(int task, @Nullable Image image) {
        if (image != null && !image.constants().isEmpty()) {
            List<Constant> constants = image.constants();
            out.start(RecordType.NEEDS, task);
            for (int i = 0; i < constants.size(); i++) {
                if (out.length() == MOST_NEEDS) {
                    write();
                    out.start(RecordType.NEEDS, task);
                }
                out.put(constants.get(i).id);
            }
            write();
        }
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
        if (journal != null && out.length() <= wholeWords) {
            journal.write(out.words(), out.length());
        } else {
            splitter.offer(out.words(), out.length());
        }
    }
}
