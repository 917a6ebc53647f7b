package dev.reprise.internal.cores;

import dev.reprise.Health;
import dev.reprise.Platform;
import dev.reprise.internal.base.concurrent.Thrown;
import dev.reprise.internal.recovery.pool.CorePool;
import org.jspecify.annotations.Nullable;

/** Moves the task's thread between cores, and knows which it is on. A platform that throws has refused the move. */
public final class ThreadMover {
    public final CorePool pool;
    public final CostEstimate cost;

    private final Platform platform;
    private final @Nullable GuestPlatform guest;
    private final Clock clock;
    private final Thrown thrown;
    private int here;
    /** The one thread that this agent has pinned. */
    private volatile @Nullable Thread pinned;

    /** Whether it has been moved to the present core. */
    private boolean placed;

    /** Whether a guest's thread is really pinned, and not only known to be on the present core. */
    private boolean holdsGuest;

    private boolean repeating;
    private boolean lostCore;

    /** @param moveNanos a first estimate of a move */
    public ThreadMover(Platform platform, Clock clock, CorePool pool, long moveNanos, Thrown thrown) {
        this.platform = platform;
        guest = platform instanceof GuestPlatform own ? own : null;
        this.clock = clock;
        this.pool = pool;
        this.thrown = thrown;
        cost = new CostEstimate(moveNanos);
    }

    /** The present core. */
    public int here() {
        return here;
    }

    /**
     * In a host that has not asked for pinning, takes the core that the thread is on for the present one, and returns it; else -1. That saves two
     * system calls, and the checks after each run and test still tell whether it has stayed.
     */
    public int followGuest() {
        int core = guest == null ? -1 : pool.placeOf(presentCpu(guest));
        if (core >= 0) {
            here = core;
            placed = true;
            if (!Thread.currentThread().equals(pinned)) {
                releaseAny();
                pinned = Thread.currentThread();
            }
        } else if (guest != null) {
            placed = false;
        }
        return core;
    }

    /** Pins a guest's thread where it is, for work that is long enough for the system to move it away and back unseen. */
    public void holdGuest() {
        if (guest != null && placed && !holdsGuest) {
            move(pool.core(here).cpu);
        }
    }

    /** Lets a guest's thread run anywhere again, before the host's own code has it. */
    public void unpinGuest() {
        if (holdsGuest) {
            holdsGuest = false;
            try {
                platform.release();
            } catch (Throwable e) {
                thrown.set(e);
            }
        }
    }

    /** Whether the calling thread was last moved to this core. Something else may have moved it since. */
    public boolean wasPlacedOn(int core) {
        return placed && core == here && Thread.currentThread().equals(pinned);
    }

    /** False if the thread cannot be moved there. A host may call from another thread each time, or move this one. */
    public boolean moveTo(int core) {
        Thread thread = Thread.currentThread();
        int cpu = pool.core(core).cpu;
        boolean known = thread.equals(pinned);
        if (core == here && known && placed && isOn(cpu)) {
            return true;
        } else if (!known) {
            releaseAny();
            pinned = thread;
            placed = false;
        }
        long start = clock.now();
        if (!move(cpu)) {
            return false;
        }
        here = core;
        placed = true;
        if (known) {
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
        placed = false;
        return true;
    }

    /**
     * Asked after work whose result counts for the present core. True if something had moved the thread away, so that the work must be done
     * again now that it is back. If it cannot come back, or has been moved again, the core leaves the pool.
     */
    public boolean mustRepeat() {
        repeating = placed && !isOn(pool.core(here).cpu) && comeBack();
        return repeating;
    }

    /** Whether the thread is on no known core, since the present one has left the pool. What it does there counts for none. */
    public boolean isAstray() {
        return !placed && pool.core(here).state() == Health.CoreState.UNAVAILABLE;
    }

    /** Whether a core has been found out of reach since the last call. */
    public boolean hasLostCore() {
        boolean lost = lostCore;
        lostCore = false;
        return lost;
    }

    /** Unpins the calling thread, if the agent has pinned it. */
    public void release() {
        if (Thread.currentThread().equals(pinned)) {
            releaseAny();
        }
    }

    /** Unpins whichever thread the agent has pinned. Any thread, while no job runs. */
    public void releaseAny() {
        Thread thread = pinned;
        if (thread != null) {
            // Another thread stays noted, so that it can still release itself if the platform cannot.
            if (thread.equals(Thread.currentThread())) {
                pinned = null;
            }
            try {
                platform.release(thread);
            } catch (Throwable e) {
                thrown.set(e);
            }
        }
    }

    private boolean comeBack() {
        placed = !repeating && move(pool.core(here).cpu);
        if (!placed) {
            pool.unreachable(here);
            lostCore = true;
        }
        return placed;
    }

    private boolean isOn(int cpu) {
        try {
            return platform.isOn(cpu);
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }

    private int presentCpu(GuestPlatform on) {
        try {
            return on.presentCore();
        } catch (Throwable e) {
            thrown.set(e);
            return -1;
        }
    }

    private boolean move(int cpu) {
        holdsGuest = guest != null;
        try {
            return platform.moveTo(cpu);
        } catch (Throwable e) {
            thrown.set(e);
            return false;
        }
    }
}
