package dev.reprise.kernel.internal.linux;

import com.sun.jna.Memory;

/** A thread's priority. Each result is read back from the kernel, not assumed. */
public final class Scheduling {
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_FIFO = 1;
    private static final int SCHED_BATCH = 3;
    private static final int SCHED_IDLE = 5;

    /** Threads that a real-time thread starts go back to normal priority. */
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;

    private Scheduling() {}

    /** Puts the calling thread under SCHED_FIFO, or with priority 0 back to normal. False if that is not allowed. */
    public static boolean setPriority(int priority) {
        int policy = priority == 0 ? SCHED_OTHER : SCHED_FIFO;
        try (Memory parameters = new Memory(64)) {
            parameters.clear();
            parameters.setInt(0, priority);
            int result = Syscall.SCHED_SETSCHEDULER.isKnown()
                    ? Syscall.SCHED_SETSCHEDULER.call(policy | SCHED_RESET_ON_FORK, parameters)
                    : Libc.sched_setscheduler(0, policy | SCHED_RESET_ON_FORK, parameters);
            return result == 0 && policy() == policy;
        }
    }

    /** Whether the system tells the calling thread's policy. */
    public static boolean isPolicyKnown() {
        return policy() >= 0;
    }

    /** Whether the calling thread is known to share its processor fairly, as one without a real-time priority does. */
    public static boolean isTimeShared() {
        int policy = policy();
        return policy == SCHED_OTHER || policy == SCHED_BATCH || policy == SCHED_IDLE;
    }

    /**
     * What gives the calling thread an ordinary priority, from any thread. It needs no privilege, and allocates nothing. A lower one would hold up each of
     * the JVM's safepoints until Linux ran that thread; and from SCHED_IDLE, an rtprio limit alone lets no thread back.
     */
    public static Runnable demotion() {
        int thread = Syscall.GETTID.call(0, null);
        Memory noPriority = new Memory(64);
        noPriority.clear();
        // Only a privileged thread may clear the flag, which a real-time one has.
        return () -> Syscall.SCHED_SETSCHEDULER.callFor(thread, SCHED_OTHER | SCHED_RESET_ON_FORK, noPriority);
    }

    private static int policy() {
        int policy = Syscall.SCHED_GETSCHEDULER.isKnown()
                ? Syscall.SCHED_GETSCHEDULER.call(0, null)
                : Libc.sched_getscheduler(0);
        return policy & ~SCHED_RESET_ON_FORK;
    }
}
