package dev.reprise.internal.replay.reading;

import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Definitions;
import dev.reprise.internal.journal.DoubtRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.NoticeRecord;
import dev.reprise.internal.journal.RecordReader;
import dev.reprise.internal.journal.RecordType;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the records of one run into calls of a visitor. */
final class RecordDecoder {
    /** Three that run a parallel job, and one in reserve. */
    private static final int MOST_REPLICAS = 4;

    private final RunHeader run;
    private final JobRecord[] jobs;
    private final int poolWords;
    private final Joiner joiner = new Joiner();
    /** Those of the present segment, which a dictionary alone does not keep. */
    private final List<Constant> constants = new ArrayList<>();

    RecordDecoder(RunHeader run) {
        this.run = run;
        jobs = run.tasks().stream().map(JobRecord::of).toArray(JobRecord[]::new);
        poolWords = run.cores().length * Core.WORDS;
    }

    /** The call for a record, or null if it is malformed. A type that a later version added is passed over. */
    @Nullable
    Consumer<JournalVisitor> decode(RecordReader in) {
        RecordType type = in.type();
        try {
            return type == null ? visitor -> {} : decode(type, in.subject(), in);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return null;
        }
    }

    /** Records are missing before the next. */
    void loss() {
        joiner.forget();
    }

    private Consumer<JournalVisitor> decode(RecordType type, int subject, RecordReader in) {
        return switch (type) {
            case JOB -> call(job(subject, in), (visitor, job) -> visitor.job(subject, job));
            case SNAPSHOT -> snapshot(in);
            case STATE -> state(subject, in);
            case TUNED ->
                call(
                        run.tasks().get(subject).tunablesIn(in.sealed()),
                        (visitor, values) -> visitor.tuned(subject, values));
            case RESET -> call(task(subject), JournalVisitor::reset);
            case IMAGE -> call(image(subject, in), JournalVisitor::image);
            case EPISODE -> call(recovery(subject, in), JournalVisitor::recovery);
            case DIAGNOSIS -> diagnosis(core(subject), in);
            case INCIDENT -> call(IncidentRecord.read(in, run), JournalVisitor::incident);
            case CORE -> call(CoreRecord.read(in, run), JournalVisitor::core);
            case DOUBT -> call(DoubtRecord.read(in, run), JournalVisitor::doubt);
            case RETIRED -> call(RetiredRecord.read(in, run), JournalVisitor::retired);
            case GAP -> gap(in.word());
            case NOTICE -> call(NoticeRecord.read(in, run), JournalVisitor::notice);
            case PART -> part(joiner.add(in));
            case TYPE, CONSTANT, HEADER -> define(type, subject, in);
            case END, NEEDS -> visitor -> {};
        };
    }

    /** A gap may have no records of its own, and only explain why sequence numbers are missing. */
    private static Consumer<JournalVisitor> gap(long records) {
        return records == 0 ? visitor -> {} : visitor -> visitor.loss(JournalVisitor.Loss.GAP, records);
    }

    private Consumer<JournalVisitor> part(@Nullable RecordReader whole) {
        RecordType type = whole == null ? null : whole.type();
        return whole == null || type == null || type == RecordType.PART
                ? visitor -> {}
                : decode(type, whole.subject(), whole);
    }

    private Consumer<JournalVisitor> define(RecordType type, int task, RecordReader in) {
        StateHeader state =
                type == RecordType.HEADER ? null : run.tasks().get(task).state();
        if (state == null) {
            constants.clear();
        } else if (type == RecordType.TYPE) {
            state.dictionary().add(Definitions.readType(in));
        } else {
            constants.add(state.dictionary().add(Definitions.readConstant(in, state.dictionary())));
        }
        return visitor -> {};
    }

    private static <T> Consumer<JournalVisitor> call(T value, BiConsumer<JournalVisitor, T> method) {
        return visitor -> method.accept(visitor, value);
    }

    private JobRecord job(int task, RecordReader in) {
        JobRecord job = jobs[task].read(in, run.tasks().get(task).state());
        core(job.firstCore);
        core(job.secondCore);
        return job;
    }

    private Consumer<JournalVisitor> snapshot(RecordReader in) {
        long time = in.word();
        CorePool pool = run.newPool();
        pool.load(in.words(poolWords), 0);
        return visitor -> visitor.snapshot(time, pool);
    }

    private Consumer<JournalVisitor> state(int task, RecordReader in) {
        long nextJob = in.word();
        TaskHeader header = run.tasks().get(task);
        long[] image = header.state() == null ? in.words(header.signals().size()) : whole(header, in.sealed());
        List<Object> values = header.state() == null ? StoredValues.read(in) : List.of();
        return visitor -> visitor.state(task, nextJob, image, values);
    }

    private JournalVisitor.RunImage image(int task, RecordReader in) {
        return new JournalVisitor.RunImage(
                task,
                in.word(),
                in.index(MOST_REPLICAS),
                in.index(run.cores().length),
                outcome(in.word()),
                run.tasks().get(task).state() == null
                        ? in.words(run.tasks().get(task).signals().size())
                        : whole(run.tasks().get(task), in.sized()));
    }

    private static long[] whole(TaskHeader task, long[] image) {
        Objects.checkIndex(task.signals().size(), image.length);
        return image;
    }

    private JournalVisitor.Recovery recovery(int task, RecordReader in) {
        long job = in.word();
        Situation situation = new Situation();
        situation.load(in.words(Situation.WORDS), 0);
        Arrays.stream(situation.cores).forEach(this::core);
        Arrays.stream(situation.outcomes).forEach(RecordDecoder::outcome);
        RecoveryResult resolution = new RecoveryResult();
        resolution.load(in.words(RecoveryResult.WORDS), 0);
        return new JournalVisitor.Recovery(
                task(task), job, situation, resolution, pool(in), pool(in), in.words(in.left()));
    }

    private Consumer<JournalVisitor> diagnosis(int core, RecordReader in) {
        long time = in.word();
        long[] before = pool(in);
        long[] after = pool(in);
        return visitor -> visitor.diagnosis(core, time, before, after);
    }

    private long[] pool(RecordReader in) {
        long[] words = in.words(poolWords);
        run.newPool().load(words, 0);
        return words;
    }

    private int task(int index) {
        return Objects.checkIndex(index, jobs.length);
    }

    private int core(int index) {
        return Objects.checkIndex(index, run.cores().length);
    }

    private static long outcome(long outcome) {
        Objects.checkIndex(outcome >>> 56, RunEnd.Kind.values().length);
        return outcome;
    }
}
