package dev.reprise.internal.job;

import dev.reprise.Verdict;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Differences;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.ReplicaSet;
import org.jspecify.annotations.Nullable;

/** What is told of one task's jobs: the counts in {@code health()}, the incidents, and the journal's records. */
final class JobRecords {
    /** A bit that is stuck would be repaired in every job. */
    private static final long NOTICE_NANOS = 1_000_000_000;

    /** What has gone wrong in the present job. */
    final IncidentRecord.Draft incident = new IncidentRecord.Draft();

    final int task;
    private final TaskStatus status;
    private final ReplicaSet replicas;
    private final JobState state;
    private final JobTimes times;

    private final JobRecord record;
    private final Differences differences;

    private final RecoveryResult noRecovery = new RecoveryResult();
    private RecoveryResult recovery = noRecovery;
    private boolean troubled;

    private final StringBuilder name = new StringBuilder();
    private long fallbackToldAt = -NOTICE_NANOS;
    private long stateFollows;
    private long repairsBefore;
    private long repairsTold;
    private long repairsToldAt = -NOTICE_NANOS;

    JobRecords(int task, TaskStatus status, JobState state, JobTimes times) {
        this.task = task;
        this.status = status;
        this.state = state;
        this.times = times;

        replicas = status.replicas;
        record = status.newRecord();
        differences = new Differences(status.mapping);
        noRecovery.clear();
    }

    /** Forgets the last job. */
    void open() {
        repairsBefore = replicas.repairs.count();
        if (troubled) {
            troubled = false;
            recovery = noRecovery;
            incident.clear();
        }
    }

    /** The job has no ordinary end, so the incident may have been written in. */
    void troubled() {
        troubled = true;
    }

    /** The job had an error, and this is what was done about it. */
    void erred(RecoveryResult taken) {
        recovery = taken;
        troubled = true;
    }

    /** Whether an error has been seen in the present job. */
    @SuppressWarnings("ReferenceEquality")
    boolean hasErred() {
        return recovery != noRecovery;
    }

    /** Counts a job that stopped waiting for a worker. A busy core makes many such, so not each is told. */
    void fellBack(ThreadContext context) {
        status.counts.fallback();
        if (times.startedAt() - fallbackToldAt >= NOTICE_NANOS) {
            fallbackToldAt = times.startedAt();
            notice(context, Notice.WORKER_LATE, "");
        }
    }

    /** Tells what protection the task has given up, or that it has all of it again. */
    void shed(ThreadContext context, @Nullable String what) {
        context.recorder.notice(
                task,
                what == null ? Notice.PROTECTION_RESTORED : Notice.PROTECTION_SHED,
                times.startedAt(),
                state.number(),
                what);
    }

    /** Counts a run that was outvoted or abandoned. */
    void badRun(ThreadContext context) {
        status.counts.badRun();
    }

    /** Tells of a bad run of an earlier job. */
    void badRun(ThreadContext context, Notice notice, long job, int cpu) {
        badRun(context);
        name.setLength(0);
        context.recorder.notice(task, notice, times.startedAt(), job, name.append(cpu));
    }

    /** Names where two results differ. An image may be too damaged to read, and the job must go on without the name. */
    void nameDifference(Image one, Image other) {
        try {
            incident.name(differences.path(one, other));
        } catch (RuntimeException e) {
            incident.path.setLength(0);
        }
    }

    boolean journaling(ThreadContext context) {
        return context.recorder.journaling();
    }

    /** Whether a broken seal has been found since the job began. */
    boolean metDamagedMemory() {
        return replicas.repairs.count() != repairsBefore;
    }

    /** Counts a verdict. */
    void count(Verdict verdict) {
        status.counts.verdict(verdict, times.isLate(), times.latencyNanos());
    }

    /**
     * Records a job that has its verdict.
     *
     * @param kept whether the state advanced
     */
    void ended(ThreadContext context, Verdict verdict, boolean kept, OutputRow outputs, RunLog log) {
        if (context.recorder.journaling()) {
            journal(context, verdict, kept, outputs, log);
        }
        if (verdict != Verdict.DELIVERED) {
            incident.job = state.number();
            incident.timeNanos = times.endedAt();
            context.recorder.incident(task, incident, recovery);
        }
        if (verdict == Verdict.FAIL_SAFE && status.condition.pauseIfDue()) {
            status.condition.publishOwn();
            notice(context, Notice.TASK_PAUSED, Messages.PAUSE_AFTER);
        }
        if (replicas.repairs.count() != repairsTold && times.endedAt() - repairsToldAt >= NOTICE_NANOS) {
            repairsTold = replicas.repairs.count();
            repairsToldAt = times.endedAt();
            notice(context, Notice.MEMORY_REPAIRED, replicas.repairs.latest().name());
        }
    }

    /** Tells what the care of the tables has found, if anything. */
    void tellOfTables(ThreadContext context) {
        Notice found = replicas.tables.takeFound();
        if (found != null) {
            notice(context, found, replicas.tables.foundIn());
        }
    }

    void notice(ThreadContext context, Notice notice, CharSequence name) {
        context.recorder.notice(task, notice, times.endedAt(), state.number(), name);
    }

    void image(ThreadContext context, int lane, int core, long end, Image image) {
        context.recorder.image(task, state.number(), lane, core, end, image);
    }

    void reset(ThreadContext context) {
        context.recorder.reset(task);
    }

    /** Whether a snapshot has begun, on any thread, since the task's state was last journaled. */
    boolean owesState(ThreadContext context) {
        return stateFollows != context.recorder.snapshots();
    }

    /** Journals the verified state, for the next job that can change it. */
    void state(ThreadContext context) {
        stateFollows = context.recorder.snapshots();
        if (context.recorder.journaling() && replicas.repair()) {
            replicas.renewChecksum();
            context.recorder.state(task, state.number() + (state.isUndecided() ? 0 : 1), replicas.verified().image);
            tuned(context);
        }
    }

    /** Journals the tunable fields, for the jobs that follow. */
    void tuned(ThreadContext context) {
        if (!status.shared.tunables.isEmpty()) {
            context.recorder.tuned(task, status.shared.tunables.image());
        }
    }

    private void journal(ThreadContext context, Verdict verdict, boolean kept, OutputRow outputs, RunLog log) {
        boolean sensed = status.sensed.getPlain() == state.number() && status.inputs.of(0) != null;
        record.takeInputs(status.inputs.first());
        record.inputsMissing = !sensed;
        record.job = state.number();
        record.timeNanos = times.startedAt();
        record.latencyNanos = times.latencyNanos();
        record.checksum = replicas.checksum();
        record.verdict = verdict;
        record.kept = kept;
        record.late = times.isLate();
        record.firstCore = log.first().core;
        record.secondCore = log.last().core;
        outputs.mend(replicas.repairs);
        outputs.copyTo(record);
        context.recorder.job(task, record);
    }
}
