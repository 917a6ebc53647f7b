package dev.reprise.internal.job.lane;

import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.JobInputs;
import dev.reprise.internal.state.replica.ReplicaSet;
import dev.reprise.internal.state.replica.RunEnd;
import dev.reprise.internal.state.replica.SealedInputs;

/** A lane that runs on the task's own thread, and so has its result when {@link #submit} returns. The kinds differ in their cores. */
public abstract class CallerLane implements Lane {
    /** In place of a core, for a job's first lane. */
    public static final int FIRST = -1;

    ThreadMover mover;
    int slot;

    private final int index;
    private final ReplicaSet replicas;
    private final SealedInputs inputs;
    private long endedJob = -1;
    private long end;
    private int core;

    CallerLane(int index, ReplicaSet replicas, SealedInputs inputs, ThreadMover mover) {
        this.index = index;
        this.replicas = replicas;
        this.inputs = inputs;
        this.mover = mover;
        slot = index;
    }

    /** The task has gone to the thread that has this mover. */
    public final void use(ThreadMover another) {
        mover = another;
    }

    /** The core that this lane wants, as the pool stands. */
    abstract int choose(int previous);

    /**
     * Chooses the core for the next run, moves the thread there, and returns it.
     *
     * @param previous the core of the job's lane before this one, or {@link #FIRST}
     * @param afterHost whether the host has had the thread since that lane ran
     */
    public int place(int previous, boolean afterHost) {
        int wanted = choose(previous);
        // Each failure takes a core out of the pool, and the last never fails.
        while (!mover.settleOn(wanted)) {
            wanted = choose(previous);
        }
        return wanted;
    }

    @Override
    public final void submit(long job) {
        submit(job, 0);
    }

    /** Runs a job on the present core: from the verified state at step 0, or else from the replica's own checkpoint. */
    public final void submit(long job, int fromStep) {
        int here = mover.here();
        long how = run(here, fromStep);
        while (mover.mustRepeat()) {
            how = run(here, 0);
        }
        ended(job, here, how);
    }

    private long run(int here, int fromStep) {
        JobInputs own = inputs.of(index);
        if (own == null) {
            return RunEnd.of(RunEnd.Kind.DAMAGED, 0, 0);
        } else if (fromStep > 0) {
            return replicas.resume(slot, own, fromStep);
        }
        replicas.discard(slot);
        return replicas.runOn(here, slot, own);
    }

    final void ended(long job, int onCore, long how) {
        endedJob = job;
        core = onCore;
        end = how;
    }

    @Override
    public final long poll(long job) {
        return job == endedJob ? end : PENDING;
    }

    @Override
    public final Image result() {
        return replicas.slot(slot).image();
    }

    @Override
    public final int slot() {
        return slot;
    }

    @Override
    public final int core() {
        return core;
    }

    @Override
    public final void abandon() {
        endedJob = -1;
        replicas.discard(slot);
    }
}
