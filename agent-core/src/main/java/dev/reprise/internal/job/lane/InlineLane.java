package dev.reprise.internal.job.lane;

import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.SealedInputs;

/** Runs on the home core, straight after the lane before it. It is the lane of a same-core task. */
public final class InlineLane extends CallerLane {
    public InlineLane(int index, ReplicaSet replicas, SealedInputs inputs, ThreadMover mover) {
        super(index, replicas, inputs, mover);
    }

    @Override
    public int place(int previous, boolean afterHost) {
        return previous == FIRST || afterHost ? super.place(previous, afterHost) : previous;
    }

    @Override
    int choose(int previous) {
        return mover.pool.home();
    }
}
