package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Guard;
import dev.reprise.Placement;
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
    private final FirstRuns runs;
    private final LaneActions actions;
    private final TaskGuard guard;
    private final Delivery delivery;
    private final JobRecords records;
    private final TaskBinding binding;

    Recovery(
            int task,
            TaskStatus status,
            Rules rules,
            JobState state,
            JobTimes times,
            FirstRuns runs,
            LaneActions actions,
            TaskGuard guard,
            Delivery delivery,
            JobRecords records,
            TaskBinding binding) {
        this.task = task;
        this.status = status;
        this.rules = rules;
        this.state = state;
        this.times = times;
        this.runs = runs;
        this.actions = actions;
        this.guard = guard;
        this.delivery = delivery;
        this.records = records;
        this.binding = binding;
    }

    void recover() {
        Situation situation = binding.context().ladder.situation();
        RecoveryResult result = binding.context().ladder.result();
        describe(situation);
        if (runs.used() == 1) {
            result.clear();
            result.error = situation.error();
            records.erred(result);
            delivery.failSafe(causeWithoutRecovery(situation.firstError()));
        } else if (state.isSeized()) {
            // The watchdog has spoken, and a job that hung says nothing of its core.
            delivery.failSafe(Failure.Cause.HANG);

        } else {
            try {
                climb(situation, result);
            } finally {
                binding.reports().report(CoreRecord.Reason.RECOVERY);
            }
            if (result.winner >= 0 && result.onlyCore >= 0 && rules.guard() == Guard.NEVER) {
                binding.reports().deliveredUntested(task, result.onlyCore, state.number());
            }
        }
    }

    private void climb(Situation situation, RecoveryResult result) {
        Ladder ladder = binding.context().ladder;
        boolean twoCores = runs.coreOf(0) != runs.coreOf(1);
        actions.open(state.number(), situation);
        long[] poolBefore = binding.reports().saved();
        ladder.tape().record(actions);
        boolean verified = ladder.climb(rules);
        binding.recorder().episode(task, state.number(), ladder, poolBefore, binding.pool());
        records.erred(result);
        followUp(result, verified);
        // A job that began on two cores may end on one, but only where a restart has put it.
        int cores = twoCores && (result.onlyCore < 0 || result.onlyCore != result.spare) ? 2 : 1;
        if (!verified) {
            records.incident.answersOnly =
                    result.culprit >= 0 && !binding.context().tests.failedSelfTest(result.culprit);
            delivery.failSafe(result.cause);
        } else if (!actions.holdsQuorum(result.winner, cores)) {
            delivery.failSafe(Failure.Cause.INTERNAL);
        } else if (needsScreening(result) && !isCleared(result)) {
            delivery.failSafe(Failure.Cause.HARDWARE);
        } else {
            times.endNow();
            delivery.deliver(1 << runs.lanes[result.winner].slot());
        }
    }

    /** A task for two cores that ends on one needs it whatever its guard, unless that is never. */
    private boolean needsScreening(RecoveryResult result) {
        return guard.screens()
                || (result.onlyCore >= 0
                        && rules.guard() != Guard.NEVER
                        && status.deployment.placement() != Placement.SAME_CORE);
    }

    /** The ladder's own guards are short, so a rare fault may have made a retry agree with a wrong run. On one core, one more run follows the screening. */
    private boolean isCleared(RecoveryResult result) {
        if (result.onlyCore < 0 && binding.pool().healthy() == 0) {
            // Two cores that are both in doubt, and have just erred, may share a fault that comes and goes.
            return false;
        } else if (guard.passesAgain(binding.context().tests, state.number())) {
            return result.onlyCore < 0 || runs.repeats(state.number(), 1 - result.winner);
        }
        binding.slackTests().failed(guard);
        int one = runs.lanes[0].core();
        int other = runs.lanes[1].core();
        return result.onlyCore < 0 && one != other && runs.clearance.clears(state.number(), one, other);
    }

    /** Arranges the tests that the recovery calls for. */
    private void followUp(RecoveryResult result, boolean verified) {
        ReplicaSet replicas = status.replicas;
        if (result.retryEnd == RecoveryResult.RetryEnd.DEADLINE) {
            guard.cost.relax();
        }
        if (verified && result.spare >= 0 && replicas.repair() && status.inputs.mend()) {
            guard.keepFailedJob(
                    replicas.verified().image, status.inputs.first(), runs.lanes[result.winner].result().sealed);
        }
        for (int core = 0; core < binding.pool().size(); core++) {
            if (core == result.culprit || binding.reports().changed(core)) {
                binding.slackTests().erred(core, guard, rules.guard() != Guard.NEVER);
            }
        }
    }

    /** Notes the first error, before any retry overwrites its traces. */
    private void describe(Situation situation) {
        int last = runs.used() - 1;
        situation.outcomes[0] = runs.lanes[0].poll(state.number());
        situation.outcomes[1] = runs.lanes[last].poll(state.number());
        situation.cores[0] = runs.coreOf(0);
        situation.cores[1] = runs.coreOf(last);
        situation.startedAt = runs.runTimes.lastStart - runs.runTimes.firstNanos;
        situation.endedAt[0] = runs.runTimes.lastStart;
        situation.endedAt[1] = times.endedAt();
        situation.detectedAt = times.endedAt();
        situation.deadline = times.recoverBy()
                - (guard.screens()
                        ? guard.screeningNanos(binding.context().tests) + runs.runTimes.anotherRunNanos()
                        : 0);
        situation.guardNanos = guard.cost.nanos();
        situation.moveNanos = binding.mover().cost.nanos();

        int lane = situation.outcomes[0] == RunEnd.COMPLETED ? last : 0;
        long error = situation.firstError();
        ReplicaSet replicas = status.replicas;
        IncidentRecord.Draft incident = records.incident;
        incident.core = runs.coreOf(lane);
        incident.otherCore = runs.coreOf(last - lane);
        incident.step = RunEnd.step(error);
        incident.exception =
                RunEnd.threw(error) ? replicas.replica(runs.lanes[lane].slot()).thrown() : null;
        if (RunEnd.completed(error)) {
            records.nameDifference(runs.lanes[0].result(), runs.lanes[last].result());
        } else if (RunEnd.kind(error) == RunEnd.Kind.UNMAPPED) {
            CaptureFailure trouble =
                    replicas.replica(runs.lanes[lane].slot()).graph().trouble(replicas.initial().image);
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
