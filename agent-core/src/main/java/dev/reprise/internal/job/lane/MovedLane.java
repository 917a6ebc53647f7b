package dev.reprise.internal.job.lane;

import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.SealedInputs;

/** Moves the thread to another core than the lane before it had. It is the lane of a cross-core task. */
public final class MovedLane extends CallerLane {
    public MovedLane(int index, ReplicaSet replicas, SealedInputs inputs, ThreadMover mover) {
        super(index, replicas, inputs, mover);
    }

    /** A job starts where the last one ended, so that it moves only once. */
    @Override
    int choose(int previous) {
        CorePool pool = mover.pool;
        boolean toPartner = previous == FIRST ? mover.here() == pool.partner() : previous == pool.home();
        return toPartner ? pool.partner() : pool.home();
    }
}
