package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Guard;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;

/** Takes a job whose first runs gave no quorum through the ladder, and on to its verdict. */
final class Recovery {
    private final int task;
    private final Rules rules;
    private final JobState state;
    private final JobTimes times;
    private final TaskStatus status;
    private final RunLog log;
    private final RunTimes runTimes;
    private final GuardPhase guardPhase;
    private final LaneActions actions;
    private final TaskGuard guard;
    private final Delivery delivery;
    private final JobRecords records;

    /** Of the job's first two results, as whole images; 0 for a run that has none. */
    private final long[] firstSeals = new long[2];

    Recovery(
            int task,
            TaskStatus status,
            Rules rules,
            JobState state,
            JobTimes times,
            RunLog log,
            RunTimes runTimes,
            GuardPhase guardPhase,
            LaneActions actions,
            TaskGuard guard,
            Delivery delivery,
            JobRecords records) {
        this.task = task;
        this.status = status;
        this.rules = rules;
        this.state = state;
        this.times = times;
        this.log = log;
        this.runTimes = runTimes;
        this.guardPhase = guardPhase;
        this.actions = actions;
        this.guard = guard;
        this.delivery = delivery;
        this.records = records;
    }

    void recover(ThreadContext context) {
        Situation situation = context.ladder.situation();
        RecoveryResult result = context.ladder.result();
        describe(context, situation);
        if (log.isRunOnce()) {
            result.clear();
            result.error = situation.error();
            records.erred(result);
            delivery.failSafe(context, causeWithoutRecovery(situation.firstError()));
        } else if (state.isSeized()) {
            // The watchdog has spoken, and a job that hung says nothing of its core.
            delivery.failSafe(context, Failure.Cause.HANG);

        } else {
            try {
                climb(context, situation, result);
            } finally {
                context.reports.report(CoreRecord.Reason.RECOVERY);
            }
            if (result.winner >= 0 && result.onlyCore >= 0 && rules.guard() == Guard.NEVER) {
                context.reports.deliveredUntested(task, result.onlyCore, state.number());
            }
        }
    }

    private void climb(ThreadContext context, Situation situation, RecoveryResult result) {
        Ladder ladder = context.ladder;
        boolean twoCores = !log.isOnOneCore();
        actions.open(context, situation);
        long[] poolBefore = context.reports.saved();
        ladder.tape().record(actions);
        boolean verified = ladder.climb(rules);
        context.recorder.episode(task, state.number(), ladder, poolBefore, context.mover.pool);
        records.erred(result);
        followUp(context, result, verified);
        // A job that began on two cores may end on one, but only where a restart has put it.
        int cores = twoCores && (result.onlyCore < 0 || result.onlyCore != result.spare) ? 2 : 1;
        if (!verified) {
            records.incident.answersOnly = result.culprit >= 0 && !context.tester.failedSelfTest(result.culprit);
            delivery.failSafe(context, result.cause);
        } else if (!actions.holdsQuorum(result.winner, cores)) {
            delivery.failSafe(context, Failure.Cause.INTERNAL);
        } else if (!guardPhase.vouchAfterRecovery(context, result, rules.guard() != Guard.NEVER)) {
            delivery.failSafe(context, Failure.Cause.HARDWARE);
        } else {
            int wrong = twoCores && !records.metDamagedMemory() ? outvotedPlace(result) : -1;
            times.endNow();
            delivery.deliver(context, 1 << log.ofPair(result.winner).slot);
            if (wrong >= 0) {
                context.reports.report(CoreRecord.Reason.RECOVERY);
                context.testScheduler.countOutvote(situation.cores[wrong], task, log.ofPair(wrong).slot);
            }
        }
    }

    /** Which of the first two runs was wrong, if the other has been shown right; else -1. */
    private int outvotedPlace(RecoveryResult result) {
        long right = status.replicas
                .replica(log.ofPair(result.winner).slot)
                .wholeImage()
                .seal();
        return (firstSeals[0] == right) == (firstSeals[1] == right) ? -1 : firstSeals[0] == right ? 1 : 0;
    }

    /** Arranges the tests that the recovery calls for. */
    private void followUp(ThreadContext context, RecoveryResult result, boolean verified) {
        ReplicaSet replicas = status.replicas;
        if (result.retryEnd == RecoveryResult.RetryEnd.DEADLINE) {
            guard.cost.relax();
        }
        if (verified && result.spare >= 0 && replicas.repair() && status.inputs.mend()) {
            guard.keepFailedJob(
                    replicas.store(),
                    status.inputs.first(),
                    replicas.slot(log.ofPair(result.winner).slot).image());
        }
        for (int core = 0; core < context.mover.pool.size(); core++) {
            if (core == result.culprit || context.reports.changed(core)) {
                context.testScheduler.erred(core, guard, rules.guard() != Guard.NEVER);
            }
        }
    }

    /** Notes the first error, before any retry overwrites its traces. */
    private void describe(ThreadContext context, Situation situation) {
        situation.outcomes[0] = log.first().end;
        situation.outcomes[1] = log.last().end;
        situation.cores[0] = log.first().core;
        situation.cores[1] = log.last().core;
        situation.startedAt = runTimes.lastStart - runTimes.firstNanos;
        situation.endedAt[0] = runTimes.lastStart;
        situation.endedAt[1] = times.endedAt();
        situation.detectedAt = times.endedAt();
        situation.deadline = times.recoverBy()
                - (guard.screens() ? guard.screeningNanos(context.tester) + runTimes.anotherRunNanos() : 0);
        situation.guardNanos = guard.cost.nanos();
        situation.moveNanos = context.mover.cost.nanos();

        for (int each = 0; each < firstSeals.length; each++) {
            RunLog.Run run = log.ofPair(each);
            firstSeals[each] =
                    run.end == RunEnd.COMPLETED ? status.replicas.slot(run.slot).image().sealed : 0;
        }
        int place = situation.outcomes[0] == RunEnd.COMPLETED ? 1 : 0;
        RunLog.Run erring = log.ofPair(place);
        long error = situation.firstError();
        ReplicaSet replicas = status.replicas;
        IncidentRecord.Draft incident = records.incident;
        incident.core = erring.core;
        incident.otherCore = log.ofPair(1 - place).core;
        incident.step = RunEnd.step(error);
        incident.exception = RunEnd.threw(error) ? replicas.replica(erring.slot).thrown() : null;
        if (RunEnd.completed(error)) {
            records.nameDifference(
                    replicas.slot(log.first().slot).image(),
                    replicas.slot(log.last().slot).image());
        } else if (RunEnd.kind(error) == RunEnd.Kind.UNMAPPED) {
            CaptureFailure trouble = replicas.replica(erring.slot).graph().trouble(replicas.initial().image);
            incident.name(trouble.path());
            incident.trouble = trouble.cause();
        }
    }

    private static Failure.Cause causeWithoutRecovery(long error) {
        return switch (RunEnd.kind(error)) {
            case UNMAPPED -> Failure.Cause.SHAPE;
            case DAMAGED -> Failure.Cause.MEMORY;
            default -> Failure.Cause.UNDETERMINED;
        };
    }
}
