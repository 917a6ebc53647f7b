package dev.reprise.internal.job;

import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CoreTester;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.CpuMeter;
import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.recovery.RecoveryResult;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.state.replica.Notice;
import dev.reprise.internal.state.replica.RunEnd;

/** When a job's guard runs, and what its result makes of runs that agree. {@link TaskGuard} has the tests themselves. */
final class GuardPhase {
    private final TaskGuard guard;
    private final TaskBinding binding;
    private final RunLog log;
    private final CallerLane caller;
    private final JobTimes times;
    private final Clock clock;
    private final CostEstimate cost;
    private final CpuMeter meter;

    // The present job's guard, and whether the present core has failed it.
    private TaskGuard.Depth depth = TaskGuard.Depth.NONE;
    private boolean failed;

    /** Whether the present job ran on several cores at once, and left its guard until after the verdict. */
    private boolean deferred;

    private boolean toldOfMisfit;

    GuardPhase(TaskGuard guard, TaskBinding binding, RunLog log, CallerLane caller, JobTimes times, CoreTester tester) {
        this.guard = guard;
        this.binding = binding;
        this.log = log;
        this.caller = caller;
        this.times = times;
        clock = binding.shared.clock();
        cost = new CostEstimate(guard.nanos(tester, TaskGuard.Depth.WHOLE));
        meter = new CpuMeter(clock, cost);
    }

    /** Starts on a job. */
    void open() {
        deferred = false;
    }

    /** Whether the runs should take turns, so that a guard can come between them. */
    boolean wantsTurns(Core home) {
        return guard.wantsTurns(home.healthy());
    }

    /** Whether a job that had only this core would be guarded. */
    boolean isDueOn(ThreadContext context, int core) {
        return depthOn(context, core, true) != TaskGuard.Depth.NONE;
    }

    /** The host has the thread between the job's runs, and may lend time. */
    void awaitLastRun(ThreadContext context) {
        guard.awaitSecondRun(context.tester, log.job());
    }

    /** How long the tests take that let one core do the work of two. */
    long standInNanos(ThreadContext context) {
        return guard.nanos(context.tester, TaskGuard.Depth.STAND_IN) + guard.screeningNanos(context.tester);
    }

    /**
     * Guards the core of the last run, before that run. So a fault cannot spoil both without lasting through the guard.
     *
     * @param forLateWorker whether one core must get the guard of a stand-in, whatever the task's setting
     * @param restNanos what the job has yet to do after the guard
     */
    void between(ThreadContext context, int core, boolean forLateWorker, long restNanos) {
        boolean alone = core == log.first().core;
        run(
                context,
                alone && forLateWorker ? TaskGuard.Depth.STAND_IN : depthOn(context, core, alone),
                alone,
                restNanos);
        // On one core, recovery finds out more.
        if (failed && !alone) {
            context.testScheduler.failed(guard);
        }
    }

    /** Guards the present core beside runs that are made elsewhere, as far as that is due before the verdict. */
    void beside(ThreadContext context) {
        run(context, guard.depthInParallel(context.tester), false, 0);
        if (failed) {
            context.testScheduler.failed(guard);
        }
    }

    /** For a quorum of runs that were made at once. */
    Outcome vouchAtOnce(ThreadContext context) {
        deferred = (depth == TaskGuard.Depth.NONE || depth == TaskGuard.Depth.ANSWERS) && guard.screens();
        return !failed || otherCorePasses(context) ? Outcome.VERIFIED : Outcome.SHARED_FAULT;
    }

    /** For a quorum of runs that took turns. */
    Outcome vouchInTurn(ThreadContext context) {
        if (log.isRunOnce()) {
            return passesForOnlyRun(context) ? Outcome.VERIFIED : Outcome.SHARED_FAULT;
        }
        boolean oneCore = log.isOnOneCore();
        if (failed) {
            return oneCore ? Outcome.ERROR : otherCorePasses(context) ? Outcome.VERIFIED : Outcome.SHARED_FAULT;
        }
        boolean noSoundWitness = depth == TaskGuard.Depth.STAND_IN
                && (oneCore || !context.mover.pool.core(log.last().core).healthy());
        return !noSoundWitness || confirms(context) ? Outcome.VERIFIED : Outcome.ERROR;
    }

    /**
     * For a result that recovery has verified. The ladder's own guards are short, so a rare fault may have made a retry agree with a wrong run. On one core, one more run follows the screening.
     *
     * @param guarded false if the task's guard is never
     */
    boolean vouchAfterRecovery(ThreadContext context, RecoveryResult result, boolean guarded) {
        boolean oneCore = result.onlyCore >= 0;
        if (!guard.screens() && !(oneCore && guarded && caller.moves())) {
            return true;
        } else if (!oneCore && context.mover.pool.healthy() == 0) {
            // Two cores that are both in doubt, and have just erred, may share a fault that comes and goes.
            return false;
        } else if (guard.passesAgain(context.tester, log.job())) {
            return !oneCore || repeats(context, 1 - result.winner);
        }
        context.testScheduler.failed(guard);
        return !oneCore && !log.isOnOneCore() && otherCorePasses(context);
    }

    /** Notes a result of runs in turn that neither a second core nor a test has vouched for. */
    void noteIfUntested(ThreadContext context) {
        if (depth == TaskGuard.Depth.NONE && log.isOnOneCore()) {
            context.reports.deliveredUntested(binding.task, log.last().core, log.job());
        }
    }

    /** Runs the tests that hold up no output. */
    void afterVerdict(ThreadContext context) {
        if (deferred && guard.isDueAfterVerdict(context.tester, times.recoverBy())) {
            context.followThread();
            if (!guard.passesAfterVerdict(context.tester, log.job())) {
                context.testScheduler.failed(guard);
            }
        }
    }

    private TaskGuard.Depth depthOn(ThreadContext context, int core, boolean alone) {
        boolean standsIn = alone && caller.moves() && !binding.isPlannedForOneCore();
        return guard.depthInTurn(
                standsIn,
                alone,
                !context.mover.pool.core(core).healthy() || (alone && context.testScheduler.isWaryOf(core)));
    }

    /** A protected task that a plan runs only once has nothing but the guard. */
    private boolean passesForOnlyRun(ThreadContext context) {
        run(context, guard.depthInTurn(true, true, true), true, 0);
        if (depth != TaskGuard.Depth.NONE) {
            times.endNow();
        }
        if (failed) {
            context.testScheduler.failed(guard);
        }
        return !failed;
    }

    private void run(ThreadContext context, TaskGuard.Depth wanted, boolean alone, long restNanos) {
        // Storing a reference costs the collector's barrier.
        if (depth != wanted) {
            depth = wanted;
        }
        failed = wanted != TaskGuard.Depth.NONE && !passes(context, alone, restNanos);
    }

    private boolean passes(ThreadContext context, boolean alone, long restNanos) {
        long start = clock.now();
        long expected = guard.nanos(context.tester, depth);
        meter.start();
        boolean passed = guard.passes(context.tester, depth, log.job(), alone, times.recoverBy() - restNanos);
        charge(context, start);
        if (!toldOfMisfit
                && depth != TaskGuard.Depth.BUDGETED
                && expected + 2 * restNanos > times.deadline() - times.startedAt()) {
            toldOfMisfit = true;
            context.reports.doesNotFit(Notice.GUARD_MAKES_LATE, binding.task, log.job());
        }
        return passed;
    }

    /** A fault that comes and goes can spoil both runs and rest in between. So the core is screened again, and the last run is made once more. */
    private boolean confirms(ThreadContext context) {
        meter.start();
        boolean passed = guard.passesAgain(context.tester, log.job());
        charge(context, times.endedAt());
        passed = passed && repeats(context, 1);
        times.endNow();
        return passed;
    }

    /** Makes one of the pair of runs once more on the present core, and returns whether that gives the other's result. */
    private boolean repeats(ThreadContext context, int place) {
        return caller.run(context.mover, place, 0) == RunEnd.COMPLETED && log.voteOnceMended();
    }

    /** Two cores agree, and the present one has failed the guard. They are believed unless the other is in doubt, or fails it too: then they may share the fault. */
    private boolean otherCorePasses(ThreadContext context) {
        ThreadMover mover = context.mover;
        int suspect = mover.here();
        int other = suspect == log.first().core ? log.last().core : log.first().core;
        boolean moved = mover.pool.core(other).healthy() && mover.moveTo(other);
        boolean passed = moved
                && guard.passesWhatFailedOn(context.tester, suspect)
                && (!guard.screens() || guard.passesAgain(context.tester, log.job()));
        times.endNow();
        if (moved && !passed) {
            context.testScheduler.failed(guard);
        }
        return passed;
    }

    /** Books the tests since some time to the present core. */
    private void charge(ThreadContext context, long start) {
        long nanos = meter.own(clock.now() - start, 1);
        cost.observe(nanos);
        context.charge(context.mover.here(), nanos);
    }
}
