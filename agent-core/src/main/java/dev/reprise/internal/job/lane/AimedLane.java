package dev.reprise.internal.job.lane;

import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.SealedInputs;

/** Runs whichever replica it is told to, on whichever core. It is how the task's thread takes part in a parallel job, or takes one over. */
public final class AimedLane extends CallerLane {
    private int wanted;

    public AimedLane(int index, ReplicaSet replicas, SealedInputs inputs, ThreadMover mover) {
        super(index, replicas, inputs, mover);
    }

    /** @param replica one that is here */
    public void aim(int replica, int core) {
        slot = replica;
        wanted = core;
    }

    /** Takes a run that has ended for its own. */
    public void adopt(long job, int replica, int core, long end) {
        aim(replica, core);
        ended(job, core, end);
    }

    @Override
    int choose(int previous) {
        return mover.pool.core(wanted).usable() ? wanted : mover.pool.home();
    }
}
