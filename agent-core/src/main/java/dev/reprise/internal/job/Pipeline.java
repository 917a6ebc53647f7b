package dev.reprise.internal.job;

import dev.reprise.Health;
import dev.reprise.Protection;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.job.lane.WorkerLane;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.ReplicaSlots;
import dev.reprise.internal.state.replica.RunEnd;
import org.jspecify.annotations.Nullable;

/**
 * Makes a job's first runs, for every placement: place, submit, collect, vote. Runs go to workers where they can. Whichever are missing after that, the task's thread makes in turn:
 * both, for a task without workers; or the one of a worker that is late.
 */
final class Pipeline {
    private static final int ANY = CallerLane.ANY;

    private final TaskBinding binding;
    private final ReplicaSet replicas;
    private final boolean isProtected;
    private final boolean fallsBack;
    private final RunLog log;
    private final CallerLane caller;
    private final @Nullable WorkerLanes workers;
    private final GuardPhase guard;
    private final JobTimes times;
    private final RunTimes runTimes;
    private final CostEstimate runCost;
    private final JobRecords records;

    /** Whether the host has the thread between {@link #start} and {@link #finish}. */
    private boolean split;

    /** @param workers null unless the task is parallel */
    Pipeline(
            TaskBinding binding,
            TaskStatus status,
            RunLog log,
            CallerLane caller,
            @Nullable WorkerLanes workers,
            GuardPhase guard,
            JobTimes times,
            RunTimes runTimes,
            CostEstimate runCost,
            JobRecords records) {
        this.binding = binding;
        this.log = log;
        this.caller = caller;
        this.workers = workers;
        this.guard = guard;
        this.times = times;
        this.runTimes = runTimes;
        this.runCost = runCost;
        this.records = records;
        replicas = status.replicas;
        isProtected = status.task.protection() != Protection.NONE;
        fallsBack = status.task.sameCoreFallback() && replicas.frames == null;
    }

    /** Makes the first run, if the runs take turns. A gap between runs on two cores at once would show nothing more, so those all wait for {@link #finish}. */
    void start(ThreadContext context, long job, boolean hostFollows) {
        split = hostFollows;
        log.open(job);
        if (workers == null) {
            log.pair(0, isProtected && binding.isReplicated() ? 1 : 0);
            runFirst(context, ANY);
        } else if (split && !binding.mayRunAtOnce()) {
            workers.open(context);
            if (takeTwoSlots(context, workers)) {
                runFirst(context, ANY);
            }
        }
    }

    /** Makes the other runs, and votes. */
    Outcome finish(ThreadContext context) {
        if (workers == null || log.ended() != 0) {
            return runLastAndVote(context, ANY);
        }
        if (split) {
            context.followThread();
        }
        split = false;
        workers.open(context);
        if (!submitAtOnce(context, workers)) {
            return runInTurn(context, workers, ANY);
        }
        if (!workers.isSettled(context)) {
            workers.await(
                    context, 4 * runCost.nanos() + guard.standInNanos(context) + context.mover.cost.nanos(), fallsBack);
        }
        if (log.quorum() != Vote.NO_QUORUM || log.voteOnceMended()) {
            return acceptRunsAtOnce(context, workers);
        }
        workers.takeFailedScreenings(context);
        return goOnWithoutWorkers(context, workers);
    }

    /** Makes all the runs again, in turn. */
    Outcome runAgain(ThreadContext context) {
        split = false;
        if (workers != null) {
            return runInTurn(context, workers, ANY);
        }
        start(context, log.job(), false);
        return runLastAndVote(context, ANY);
    }

    /** Tells when the parallel job after the task's next is due. */
    void announce(long time) {
        if (workers != null) {
            workers.announce(time);
        }
    }

    /** Starts the runs on several cores, makes the caller's own, and guards beside them. False if this job's runs must take turns. */
    private boolean submitAtOnce(ThreadContext context, WorkerLanes lanes) {
        ThreadMover mover = context.mover;
        int home = mover.pool.home();
        // The caller's own run makes sure of the core afterwards, while it waits for the worker anyway.
        int here = mover.wasPlacedOn(home) && lanes.leaveFirstToCaller() ? home : caller.place(mover, home, ANY);
        if (mover.pool.partner() == here
                || !binding.mayRunAtOnce()
                || guard.wantsTurns(mover.pool.core(here))
                || !lanes.ready(here)) {
            return false;
        }
        lanes.submit(context, here);
        if (lanes.leaveFirstToCaller()) {
            log.pair(0, 1);
            caller.holdIfLong(mover);
            runTimes.startBeside(log.job());
            long end = caller.run(mover, 0, 0);
            if (mover.isAstray()) {
                log.add(0, here, WorkerLane.DECLINED, replicas.slot(0).image());
            } else {
                runTimes.endBeside(end);
            }
        }
        guard.beside(context);
        return true;
    }

    private Outcome acceptRunsAtOnce(ThreadContext context, WorkerLanes lanes) {
        lanes.settle(context);
        int quorum = log.quorum();
        log.pair(ReplicaSlots.first(quorum), ReplicaSlots.first(quorum & (quorum - 1)));
        replicas.slots.keepOnly(quorum);
        times.end(binding.shared.clock().now());
        for (int rest = quorum; rest != 0; rest &= rest - 1) {
            context.charge(log.run(ReplicaSlots.first(rest)).core, runCost.nanos());
        }
        return guard.vouchAtOnce(context);
    }

    /** Two runs that differ go to recovery. A run that did not count starts the job again. One that is only missing is made on the core of the other, which is neither busy nor hung. */
    private Outcome goOnWithoutWorkers(ThreadContext context, WorkerLanes lanes) {
        int counted = log.counted();
        if (Integer.bitCount(counted) >= 2) {
            // Recovery starts on the core of the last, so that is the caller's own run if there is one.
            usePair(ReplicaSlots.first(counted & (counted - 1)), ReplicaSlots.first(counted));
            if (context.mover.settleOn(log.last().core)) {
                runTimes.firstTook(runCost.nanos());
                times.end(runTimes.lastTook(runCost.nanos()));
                return Outcome.ERROR;
            }
            return runInTurn(context, lanes, ANY);
        } else if (counted != log.ended()) {
            return runInTurn(context, lanes, ANY);
        }
        records.fellBack(context);
        if (!fallsBack || Integer.bitCount(lanes.freeSlots()) < 2) {
            return Outcome.TOO_LATE;
        } else if (counted == 0) {
            return runInTurn(context, lanes, context.mover.here());
        }
        usePair(ReplicaSlots.first(counted), ReplicaSlots.first(lanes.freeSlots() & ~counted));
        runTimes.firstTook(runCost.nanos());
        return runLastAndVote(context, log.first().core);
    }

    /** @param onlyCore the one core for both runs, or {@link #ANY} */
    private Outcome runInTurn(ThreadContext context, WorkerLanes lanes, int onlyCore) {
        log.open(log.job());
        if (!takeTwoSlots(context, lanes)) {
            return Outcome.TOO_LATE;
        }
        runFirst(context, onlyCore);
        return runLastAndVote(context, onlyCore);
    }

    /** False if the workers have left fewer. */
    private boolean takeTwoSlots(ThreadContext context, WorkerLanes lanes) {
        int free = lanes.freeSlots();
        if (Integer.bitCount(free) < 2) {
            records.fellBack(context);
            return false;
        }
        int first = ReplicaSlots.first(free);
        usePair(first, ReplicaSlots.first(free & (free - 1)));
        log.pair(first, binding.isReplicated() ? log.last().slot : first);
        return true;
    }

    private void usePair(int first, int last) {
        log.pair(first, last);
        log.dropAllButPair();
        replicas.slots.recall(first);
        replicas.slots.recall(last);
        replicas.slots.keepOnly(1 << first | 1 << last);
    }

    private void runFirst(ThreadContext context, int onlyCore) {
        int core = caller.place(context.mover, onlyCore, ANY);
        caller.holdIfLong(context.mover);
        runTimes.startFirst(
                log.job(),
                times.startedAt(),
                split || caller.moves() || log.isRunOnce() || guard.isDueOn(context, core));
        runTimes.endFirst(caller.run(context.mover, 0, 0));
        if (split) {
            guard.awaitLastRun(context);
        }
    }

    private Outcome runLastAndVote(ThreadContext context, int onlyCore) {
        Outcome outcome = runLast(context, onlyCore) ? guard.vouchInTurn(context) : Outcome.ERROR;
        if (outcome == Outcome.VERIFIED && log.isOnOneCore() && context.hearsOfFaultIn(log.last().core)) {
            split = false;
            runFirst(context, onlyCore);
            outcome = runLast(context, onlyCore) ? guard.vouchInTurn(context) : Outcome.ERROR;
        }
        if (outcome == Outcome.VERIFIED) {
            runTimes.learn();
            context.charge(log.first().core, runTimes.firstNanos);
            context.charge(log.last().core, runTimes.lastNanos);
            guard.noteIfUntested(context);
        }
        return outcome;
    }

    /** Makes the last run, with the guard before it where that is due, and returns whether there is a quorum. */
    private boolean runLast(ThreadContext context, int onlyCore) {
        RunLog.Run first = log.first();
        if (log.isRunOnce()) {
            runTimes.startLast();
            times.end(runTimes.endLast(RunEnd.COMPLETED));
            return log.acceptOnlyRun();
        }
        ThreadMover mover = context.mover;
        int core = caller.moves() || split ? caller.place(mover, onlyCore, first.core) : first.core;
        caller.holdIfLong(mover);
        // If the first's core has since proved unreachable, or the last's does, nobody knows that the two ran apart.
        first.core = mover.pool.core(first.core).state() == Health.CoreState.UNAVAILABLE ? core : first.core;
        guard.between(context, core, onlyCore != ANY, runTimes.anotherRunNanos());
        runTimes.startLast();
        long end = caller.run(mover, 1, 0);
        first.core = mover.isAstray() ? core : first.core;
        times.end(runTimes.endLast(end));
        return log.vote() || log.voteOnceMended();
    }
}
