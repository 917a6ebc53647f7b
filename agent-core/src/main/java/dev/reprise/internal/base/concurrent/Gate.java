package dev.reprise.internal.base.concurrent;

import java.util.concurrent.atomic.AtomicLong;

/** Decides, in one atomic step, whether a task's job gets its verdict from the task's thread or from the watchdog. */
public final class Gate {
    /** From {@link #undecided}, when no job is waiting for its verdict. */
    public static final long NONE = -1;

    private static final long SEIZED = -2;

    private final AtomicLong state = new AtomicLong(NONE);

    /** Starts a job. False while the watchdog is in this task's fail-safe. The task's thread. */
    public boolean open(long job) {
        return state.compareAndSet(NONE, job);
    }

    /** Claims the job's verdict. False if the watchdog has given it one. The task's thread. */
    public boolean decide(long job) {
        return state.compareAndSet(job, NONE);
    }

    /** The job that is waiting for its verdict, or {@link #NONE}. */
    public long undecided() {
        return Math.max(state.get(), NONE);
    }

    /** Claims what {@link #undecided} returned, and holds off the next job until {@link #release}. The watchdog. */
    public boolean seize(long job) {
        return state.compareAndSet(job, SEIZED);
    }

    public void release() {
        state.set(NONE);
    }
}
