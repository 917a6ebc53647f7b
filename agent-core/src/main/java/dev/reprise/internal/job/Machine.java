package dev.reprise.internal.job;

import dev.reprise.Platform;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.pool.CorePool;
import dev.reprise.internal.selftest.SelfTest;

/** The platform as the task's thread uses it: the agent's clock, the core that it is on, and that core's tests. */
public final class Machine {
    final CorePool pool;
    final Cost move;
    final Cost selfTestCost;

    private final Platform platform;
    private final long origin;
    private final SelfTest selfTest;

    /**
     * How many tests each core has passed. It picks the next operands, so a test that failed is repeated until it
     * passes, and a fault that only those operands activate cannot slip by on the next ones.
     */
    private final long[] passes;

    private final boolean[] failedSelfTest;

    /** Set when a job finds a core unreachable, until that has been reported. */
    boolean lostCore;

    private int here;
    private long pinnedThread = -1;

    /** Starts the agent's clock. The two times are first estimates of a block of the self-test and of a move. */
    public Machine(Platform platform, CorePool pool, SelfTest selfTest, long selfTestNanos, long moveNanos) {
        this.platform = platform;
        this.pool = pool;
        origin = platform.nanoTime();
        this.selfTest = selfTest;
        move = new Cost(moveNanos);
        selfTestCost = new Cost(selfTestNanos);
        passes = new long[pool.size()];
        failedSelfTest = new boolean[pool.size()];
    }

    /** The time since the agent started. Any thread. */
    long now() {
        return platform.nanoTime() - origin;
    }

    /** The agent's time for one of the platform's, no further off than a sum can bear. */
    long timeOf(long platformNanos) {
        long time = platformNanos == Long.MAX_VALUE ? platformNanos : platformNanos - origin;
        return Math.max(-1L << 60, Math.min(time, 1L << 60));
    }

    void pauseUntil(long time) {
        platform.pauseUntil(origin + time);
    }

    int here() {
        return here;
    }

    long passes(int core) {
        return passes[core];
    }

    /** False if the thread cannot be moved there. A host may call from another thread each time, or move this one. */
    boolean moveTo(int core) {
        long thread = Thread.currentThread().getId();
        if (core == here && thread == pinnedThread && platform.isOn(pool.core(core).cpu)) {
            return true;
        }
        long start = now();
        if (!platform.moveTo(pool.core(core).cpu)) {
            return false;
        }
        if (thread == pinnedThread) {
            move.observe(now() - start);
        }
        here = core;
        pinnedThread = thread;
        return true;
    }

    /** Goes to the core for a job's first replica. A cross-core job starts where the last ended, to move only once. */
    int goToFirst(boolean crossCore) {
        int core = crossCore && here == pool.partner() ? here : pool.home();
        return moveTo(core) ? core : goElsewhere(core, -1, crossCore);
    }

    int goToSecond(int first, boolean crossCore) {
        int core = crossCore && first == pool.home() ? pool.partner() : pool.home();
        return moveTo(core) ? core : goElsewhere(core, first, crossCore);
    }

    private int goElsewhere(int unreachable, int first, boolean crossCore) {
        pool.unreachable(unreachable);
        lostCore = true;
        if (pool.core(unreachable).usable()) {
            // It was the last, and now stands for wherever the thread is. That is one core, so the first ran on it too.
            here = unreachable;
            pinnedThread = Thread.currentThread().getId();
            return here;
        }
        return first < 0 ? goToFirst(crossCore) : goToSecond(first, crossCore);
    }

    /** Whether the present core gets its next block of the self-test right. */
    boolean passesSelfTest() {
        failedSelfTest[here] = !selfTest.passes(passes[here]);
        return !failedSelfTest[here];
    }

    /** Whether a core failed its latest self-test, which no change to the user's code can make it do. */
    boolean failedSelfTest(int core) {
        return failedSelfTest[core];
    }

    /** Notes the result of the present core's tests, and returns it. */
    boolean passed(boolean passed) {
        passes[here] += passed ? 1 : 0;
        return passed;
    }

    /** Unpins the calling thread, if it is the one that the agent pinned last. */
    void release() {
        if (pinnedThread == Thread.currentThread().getId()) {
            pinnedThread = -1;
            platform.release();
        }
    }
}
