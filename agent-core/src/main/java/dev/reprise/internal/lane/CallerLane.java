package dev.reprise.internal.lane;

import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.Replicas;
import dev.reprise.internal.replica.RunEnd;
import dev.reprise.internal.replica.SealedInputs;

/** A lane that runs on the task's own thread, and so has its result when {@link #submit} returns. The kinds differ in their cores. */
abstract class CallerLane implements Lane {
    final Mover mover;

    private final int index;
    private final Replicas replicas;
    private final SealedInputs inputs;
    private long endedJob = -1;
    private long end;
    private int core;

    CallerLane(int index, Replicas replicas, SealedInputs inputs, Mover mover) {
        this.index = index;
        this.replicas = replicas;
        this.inputs = inputs;
        this.mover = mover;
    }

    /** The core that this lane wants, as the pool stands. */
    abstract int choose(int previous);

    @Override
    public int place(int previous, boolean afterHost) {
        int wanted = choose(previous);
        // Each failure takes a core out of the pool, and the last never fails.
        while (!mover.settleOn(wanted)) {
            wanted = choose(previous);
        }
        return wanted;
    }

    @Override
    public final void submit(long job, int fromStep) {
        core = mover.here();
        run(fromStep);
        while (mover.mustRepeat()) {
            run(0);
        }
        endedJob = job;
    }

    private void run(int fromStep) {
        JobInputs own = inputs.of(index);
        if (own == null) {
            end = RunEnd.of(RunEnd.Kind.DAMAGED, 0, 0);
        } else if (fromStep > 0) {
            end = replicas.replica(index).resume(own, fromStep);
        } else {
            replicas.discard(index);
            end = replicas.runOn(core, index, own);
        }
    }

    @Override
    public final long poll(long job) {
        return job == endedJob ? end : PENDING;
    }

    @Override
    public final int core() {
        return core;
    }

    @Override
    public final void abandon() {
        endedJob = -1;
        replicas.discard(index);
    }
}
