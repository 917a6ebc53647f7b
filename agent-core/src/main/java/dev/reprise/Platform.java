package dev.reprise;

import dev.reprise.internal.base.concurrent.Parking;
import dev.reprise.internal.base.concurrent.ThreadTime;

/**
 * All that the agent knows of the machine: the time, the cores, and how to get onto one. {@link #nanoTime} is called from any thread,
 * the rest from each thread that runs jobs, about itself, unless they say otherwise. If a task is {@linkplain Placement#PARALLEL parallel}, each worker calls
 * them too, about itself. None but {@link #cores}, {@link #isSameCore} and {@link #demotion} may allocate.
 */
public interface Platform {
    /** The system's clock and one core, numbered 0, that stands for wherever the thread happens to run. */
    static Platform unpinned() {
        return new Platform() {
            @Override
            public int[] cores() {
                return new int[] {0};
            }

            @Override
            public boolean moveTo(int core) {
                return true;
            }

            @Override
            public long threadNanos() {
                return ThreadTime.nanos();
            }
        };
    }

    /** The numbers of the physical cores that the agent may use, in order of preference. At least one. */
    int[] cores();

    /**
     * Whether two numbers stand for one physical core, as those of hyperthread siblings do. Either may be from an earlier run, whose
     * quarantine then holds for the other. It is asked at start-up.
     */
    default boolean isSameCore(int one, int other) {
        return one == other;
    }

    /** Moves the calling thread to a core and keeps it there. False if that cannot be done. */
    boolean moveTo(int core);

    /**
     * Whether the calling thread is still on the core that it was last moved to. Another agent, or an operator, may have
     * moved it since. It is asked before and after a replica or a test runs, so it must be quick.
     */
    default boolean isOn(int core) {
        return true;
    }

    /** Lets the calling thread run wherever it could before. */
    default void release() {}

    /**
     * Lets a thread that {@link #moveTo} has pinned run wherever it could before. Any thread: the agent may be closed, or called next, by
     * another. The default can release only the calling thread.
     */
    default void release(Thread thread) {
        if (thread.equals(Thread.currentThread())) {
            release();
        }
    }

    /** Monotonic time, as {@link System#nanoTime()} gives it. */
    default long nanoTime() {
        return System.nanoTime();
    }

    /**
     * How long the calling thread has run on any core, or -1 if that is not known, which is the default. With it, the time for which a job is
     * preempted counts neither as its cost nor as time in which its core could have erred.
     */
    default long threadNanos() {
        return -1;
    }

    /**
     * Whether the calling thread may wait by spinning. A thread that spins at a real-time priority can freeze a small machine, so the
     * default, which cannot know the priority, says no. Any thread.
     */
    default boolean maySpin() {
        return false;
    }

    /**
     * Waits on the present core until {@link #nanoTime()} reaches this value. Recovery spaces its attempts with it. It parks, unless the
     * thread {@linkplain #maySpin may spin}. A platform with a simulated clock should override it.
     */
    default void pauseUntil(long nanoTime) {
        boolean spin = maySpin();
        for (long left = nanoTime - nanoTime(); left > 0; left = nanoTime - nanoTime()) {
            if (spin) {
                Thread.onSpinWait();
            } else {
                Parking.park(left);
            }
        }
    }

    /**
     * What keeps the calling thread from starving others. Each worker asks for this as it starts, and the watchdog runs it if that worker's
     * replica never returns. Running it must not allocate. It should leave the thread an ordinary share of the time, since each of the JVM's
     * safepoints waits for it.
     */
    default Runnable demotion() {
        return () -> {};
    }
}
