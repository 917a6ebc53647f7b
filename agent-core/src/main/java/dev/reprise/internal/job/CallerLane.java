package dev.reprise.internal.job;

import dev.reprise.Placement;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;

/** Runs replicas on the task's own thread, and so has each result at once. It chooses their cores, and moves the thread there. */
final class CallerLane {
    /** In place of a core: none is asked for, or no run has come before. */
    static final int ANY = -1;

    private static final long LONG_RUN_NANOS = 250_000;

    private final boolean moves;
    private final ReplicaSet replicas;
    private final SealedInputs inputs;
    private final CostEstimate runCost;
    private final RunLog log;

    CallerLane(TaskStatus status, CostEstimate runCost, RunLog log) {
        this.runCost = runCost;
        this.log = log;
        moves = status.deployment.placement() != Placement.SAME_CORE;
        replicas = status.replicas;
        inputs = status.inputs;
    }

    /** Whether its runs are meant for two cores. */
    boolean moves() {
        return moves;
    }

    /**
     * Moves the thread to the core for the next run, and returns that.
     *
     * @param wanted a core to take if it is usable, or {@link #ANY}
     * @param previous the core of the job's run before this one, or {@link #ANY}
     */
    int place(ThreadMover mover, int wanted, int previous) {
        int core;
        // Each failure takes a core out of the pool, and the last never fails.
        do {
            core = choose(mover, wanted, previous);
        } while (!mover.settleOn(core));
        return core;
    }

    /** Only a pin keeps a long run from being moved to the other replica's core and back. */
    void holdIfLong(ThreadMover mover) {
        if (runCost.nanos() > LONG_RUN_NANOS) {
            mover.holdGuest();
        }
    }

    /**
     * Makes one of the log's pair of runs on the present core, and returns how it ended.
     *
     * @param place 0 for the first and 1 for the last, each of which has its own copy of the inputs
     * @param fromStep 0 to start from the verified state, or else a checkpoint of the replica's own
     */
    long run(ThreadMover mover, int place, int fromStep) {
        int slot = log.ofPair(place).slot;
        int core = mover.here();
        long end = run(core, slot, place, fromStep);
        while (mover.mustRepeat()) {
            end = run(core, slot, place, 0);
        }
        log.add(slot, core, end, replicas.slot(slot).image());
        return end;
    }

    private long run(int core, int slot, int place, int fromStep) {
        JobInputs own = inputs.of(place);
        if (own == null) {
            return RunEnd.of(RunEnd.Kind.DAMAGED, 0, 0);
        } else if (fromStep > 0) {
            return replicas.resume(slot, own, fromStep);
        }
        replicas.discard(slot);
        return replicas.runOn(core, slot, own);
    }

    /** A job for two cores starts where the last one ended, so that it moves only once. */
    private int choose(ThreadMover mover, int wanted, int previous) {
        CorePool pool = mover.pool;
        if (wanted != ANY) {
            return pool.core(wanted).usable() ? wanted : pool.home();
        }
        boolean toPartner = moves && (previous == ANY ? mover.here() == pool.partner() : previous == pool.home());
        return toPartner ? pool.partner() : pool.home();
    }
}
