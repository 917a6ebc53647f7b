package dev.reprise.internal.job;

import dev.reprise.Failure;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.IncidentRecord;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.Situation;
import dev.reprise.internal.replica.Differences;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Replicas;
import dev.reprise.internal.replica.RunEnd;
import dev.reprise.internal.state.Trouble;

/** Takes one task's jobs from their inputs to a verified result, or to the finding that there is none. */
final class TaskRunner {
    /** In place of a deadline: the task's own, from now. */
    static final long OWN_DEADLINE = Long.MIN_VALUE;

    final int index;
    final TaskStatus status;
    final Replicas pair;
    final JobInputs job;

    private final Delivery delivery;
    private final Shared shared;
    private final Machine machine;

    private final TaskActions actions;
    private final RunTimes times;
    private final Differences differences;
    private final long periodNanos;
    private final long deadlineNanos;
    private final long hangNanos;
    private final boolean twice;
    private final boolean crossCore;
    private final Guard guard;

    // Between begin and finish.
    private boolean begun;
    private boolean split;
    private Verdict early = Verdict.SKIPPED;
    private int firstCore;
    private long firstOutcome;

    /** When the last job got its verdict. */
    long decidedAt;

    /** When any recovery of the last job had to end. */
    long recoverBy;

    /** Whether the host has begun a job and not asked for its verdict. Closing, on another thread, leaves this alone. */
    private boolean verdictOwed;

    TaskRunner(int index, Task<?> task, Commission commission, Rules rules, Shared shared) {
        this.index = index;
        this.shared = shared;
        machine = shared.machine;
        periodNanos = task.period().toNanos();
        deadlineNanos = task.deadline().toNanos();
        hangNanos = task.hangTimeout().toNanos();
        twice = task.protection() != Protection.NONE;
        crossCore = task.placement() == Placement.CROSS_CORE;
        guard = task.guard();
        status = new TaskStatus(task, commission, machine);
        job = status.job;
        pair = new Replicas(commission.mapping(), commission.factory(), twice ? task.checkpointInterval() : -1);
        actions = new TaskActions(index, shared, commission, rules, pair, job);
        times = new RunTimes(machine, actions.runCost);
        differences = new Differences(commission.mapping());
        delivery = new Delivery(index, status, shared, pair);
    }

    /** The job that will be the next to change the verified state. */
    long nextJob() {
        return begun ? job.number : job.number + 1;
    }

    /** Senses, and runs the first replica. */
    void begin(long deadline, long limit, boolean inTwoCalls) {
        abandon();
        split = inTwoCalls;
        verdictOwed = false;
        long now = machine.now();
        if (status.paused || !status.gate.open(job.number + 1)) {
            return;
        }
        verdictOwed = true;
        delivery.open(now, deadline == OWN_DEADLINE ? now + deadlineNanos : deadline, periodNanos);
        // However far off the deadline is, the watchdog gives the verdict at the hang timeout.
        recoverBy = limit == OWN_DEADLINE ? now + deadlineNanos : Math.min(limit, now + hangNanos);
        if (!delivery.sensing.sense(job)) {
            decidedAt = machine.now();
            early = delivery.failSafe(Failure.Cause.SENSOR, decidedAt);
            return;
        }
        status.sensed.setRelease(job.number);
        begun = true;
        firstCore = machine.goToFirst(crossCore);
        times.startFirst(job, split || crossCore || !twice || needsGuard(firstCore, true));
        firstOutcome = pair.runOn(firstCore, 0, job);
        times.endFirst(firstOutcome);
    }

    /** Fails a job that was begun and will not be finished. */
    void abandon() {
        early = Verdict.SKIPPED;
        if (begun) {
            begun = false;
            delivery.failSafe(Failure.Cause.UNFINISHED, machine.now());
        }
    }

    /** The verdict of a job that closing has failed, or is about to. */
    Verdict finishAfterClosing() {
        Verdict verdict = verdictOwed ? Verdict.FAIL_SAFE : Verdict.SKIPPED;
        verdictOwed = false;
        return verdict;
    }

    Verdict finish() {
        verdictOwed = false;
        if (!begun) {
            Verdict verdict = early;
            early = Verdict.SKIPPED;
            return verdict;
        }
        begun = false;
        delivery.record.firstCore = firstCore;
        if (!twice) {
            return finishUnprotected();
        }
        int secondCore = split || crossCore ? machine.goToSecond(firstCore, crossCore) : firstCore;
        // If the first's core has since proved unreachable, nobody knows that the two ran apart.
        firstCore = machine.pool.core(firstCore).state() == Health.CoreState.UNAVAILABLE ? secondCore : firstCore;
        delivery.record.secondCore = secondCore;
        boolean alone = secondCore == firstCore;
        boolean guarded = needsGuard(secondCore, alone);
        boolean guardPassed = !guarded || guardAllows(secondCore, alone);
        times.startSecond();
        long secondOutcome = pair.runOn(secondCore, 1, job);
        times.endSecond(secondOutcome);
        decidedAt = times.secondEnd;
        if ((firstOutcome | secondOutcome) != RunEnd.COMPLETED || !pair.agree() || !guardPassed) {
            return recover(secondOutcome, secondCore);
        }
        times.learn();
        if (alone && !guarded) {
            shared.reports.deliveredUntested(index, secondCore, job.number);
        }
        machine.pool.core(firstCore).busyNanos += times.firstNanos;
        machine.pool.core(secondCore).busyNanos += decidedAt - times.secondStart;
        return delivery.deliver(-1, decidedAt);
    }

    private boolean needsGuard(int core, boolean alone) {
        return guard == Guard.ALWAYS
                || (guard == Guard.ON_ERROR && alone && !machine.pool.core(core).healthy());
    }

    /**
     * Runs the guard. It comes between the replicas, so a fault cannot spoil both without lasting through it.
     * Two cores that agree are believed even if one of them fails it.
     */
    private boolean guardAllows(int core, boolean alone) {
        long start = machine.now();
        boolean passed = actions.guard();
        machine.pool.core(core).busyNanos += machine.now() - start;
        if (!passed && !alone) {
            shared.tester.failed(actions.guard);
        }
        return passed || !alone;
    }

    private Verdict finishUnprotected() {
        decidedAt = machine.now();
        delivery.record.secondCore = firstCore;
        machine.pool.core(firstCore).busyNanos += times.firstNanos;
        if (firstOutcome == RunEnd.COMPLETED) {
            shared.reports.deliveredUntested(index, firstCore, job.number);
            return delivery.deliver(-1, decidedAt);
        }
        RecoveryResult resolution = describeError(firstOutcome, firstCore);
        resolution.clear();
        resolution.error = shared.ladder.situation().error();
        Failure.Cause cause = switch (RunEnd.kind(firstOutcome)) {
            case UNMAPPED -> Failure.Cause.SHAPE;
            case DAMAGED -> Failure.Cause.MEMORY;
            default -> Failure.Cause.UNDETERMINED;
        };
        return delivery.failSafe(cause, decidedAt);
    }

    private Verdict recover(long secondOutcome, int secondCore) {
        RecoveryResult resolution = describeError(secondOutcome, secondCore);
        Situation situation = shared.ladder.situation();
        situation.startedAt = times.secondStart - times.firstNanos;
        situation.endedAt[0] = times.secondStart;
        situation.endedAt[1] = decidedAt;
        situation.detectedAt = decidedAt;
        situation.deadline = recoverBy;
        if (status.gate.undecided() != job.number) {
            // The watchdog has spoken, and a job that hung says nothing of its core.
            return delivery.failSafe(Failure.Cause.HANG, decidedAt);
        }
        boolean verified = actions.recover();
        decidedAt = machine.now();
        delivery.incident.answersOnly =
                !verified && resolution.culprit >= 0 && !machine.failedSelfTest(resolution.culprit);
        Verdict verdict = verified
                ? delivery.deliver(resolution.winner, decidedAt)
                : delivery.failSafe(resolution.cause, decidedAt);
        shared.reports.report(CoreRecord.Reason.RECOVERY);
        if (verified && resolution.onlyCore >= 0 && guard == Guard.NEVER) {
            shared.reports.deliveredUntested(index, resolution.onlyCore, job.number);
        }
        return verdict;
    }

    /** Notes the first error, before any retry overwrites its traces. */
    private RecoveryResult describeError(long secondOutcome, int secondCore) {
        Situation situation = shared.ladder.situation();
        situation.outcomes[0] = firstOutcome;
        situation.outcomes[1] = secondOutcome;
        situation.cores[0] = firstCore;
        situation.cores[1] = secondCore;
        int replica = firstOutcome == RunEnd.COMPLETED ? 1 : 0;
        long error = situation.firstError();
        IncidentRecord.Draft incident = delivery.incident;
        incident.core = situation.cores[replica];
        incident.otherCore = situation.cores[1 - replica];
        incident.step = RunEnd.step(error);
        incident.exception = RunEnd.kind(error) == RunEnd.Kind.SIGNALLED
                ? pair.replica(replica).thrown()
                : null;
        if (RunEnd.completed(error)) {
            incident.name(
                    differences.path(pair.replica(0).image(), pair.replica(1).image()));
        } else if (RunEnd.kind(error) == RunEnd.Kind.UNMAPPED) {
            Trouble trouble = pair.replica(replica).graph().trouble(pair.initial().image);
            incident.name(trouble.path());
            incident.trouble = trouble.cause();
        }
        delivery.erred(shared.ladder.resolution());
        return shared.ladder.resolution();
    }
}
