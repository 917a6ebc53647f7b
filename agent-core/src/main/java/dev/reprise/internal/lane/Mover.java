package dev.reprise.internal.lane;

import dev.reprise.Platform;
import dev.reprise.internal.handoff.Thrown;
import dev.reprise.internal.pool.CorePool;

/** Moves the task's thread between cores, and knows which it is on. A platform that throws has refused the move. */
public final class Mover {
    public final CorePool pool;
    public final Cost cost;

    private final Platform platform;
    private final Clock clock;
    private final Thrown thrown;
    private int here;
    private long pinnedThread = -1;
    private boolean lostCore;

    /** @param moveNanos a first estimate of a move */
    public Mover(Platform platform, Clock clock, CorePool pool, long moveNanos, Thrown thrown) {
        this.platform = platform;
        this.clock = clock;
        this.pool = pool;
        this.thrown = thrown;
        cost = new Cost(moveNanos);
    }

    /** The present core. */
    public int here() {
        return here;
    }

    /** False if the thread cannot be moved there. A host may call from another thread each time, or move this one. */
    public boolean moveTo(int core) {
        long thread = Thread.currentThread().getId();
        int cpu = pool.core(core).cpu;
        if (core == here && thread == pinnedThread && isOn(cpu)) {
            return true;
        }
        long start = clock.now();
        if (!move(cpu)) {
            return false;
        }
        boolean timed = thread == pinnedThread;
        here = core;
        pinnedThread = thread;
        if (timed) {
            cost.observe(clock.now() - start);
        }
        return true;
    }

    /** Moves to a core, or else takes it out of the pool. The last core stays, and stands for wherever the thread is. */
    public boolean settleOn(int core) {
        if (moveTo(core)) {
            return true;
        }
        pool.unreachable(core);
        lostCore = true;
        if (!pool.core(core).usable()) {
            return false;
        }
        here = core;
        pinnedThread = Thread.currentThread().getId();
        return true;
    }

    /** Whether {@link #settleOn} has failed since the last call. */
    public boolean hasLostCore() {
        boolean lost = lostCore;
        lostCore = false;
        return lost;
    }

    /** Unpins the calling thread, if it is the one that the agent pinned last. */
    public void release() {
        if (pinnedThread == Thread.currentThread().getId()) {
            pinnedThread = -1;
            try {
                platform.release();
            } catch (Throwable e) {
                thrown.set(e);
            }
        }
    }

    private boolean isOn(int cpu) {
        try {
            return platform.isOn(cpu);
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }

    private boolean move(int cpu) {
        try {
            return platform.moveTo(cpu);
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }
}
