package dev.reprise.kernel.internal.linux;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One thread that Reprise has pinned, with the processors that it could use before. It is free again once it has been released.
 *
 * <p>Another thread may release it just as its own thread pins it anew, for another agent. Neither waits: the pinning wins, the old set
 * is kept, and the thread is no longer taken to be pinned, so that its next job pins it again.
 */
final class Pin {
    private static final long FREE = 0;

    // The low bits of the state. The rest are the thread's id.
    private static final int MOVING = 1;
    private static final int PINNED = 2;
    private static final int RELEASING = 3;
    private static final int PHASE_BITS = 2;

    final Affinity before = new Affinity();

    private final AtomicLong state = new AtomicLong();
    private volatile int processor = -1;
    private volatile int kernelId;
    private volatile @Nullable Thread holder;

    boolean isOf(Thread thread) {
        return state.get() >> PHASE_BITS == thread.getId();
    }

    boolean holdsOn(int wanted) {
        return processor == wanted;
    }

    /** Takes it for the calling thread, if it is free or its thread has ended. {@link #moveTo} must follow. */
    boolean claim(Thread caller) {
        long seen = state.get();
        Thread last = holder;
        boolean ended = last != null && seen == stateOf(last, PINNED) && !last.isAlive();
        if ((seen != FREE && !ended) || !state.compareAndSet(seen, stateOf(caller, MOVING))) {
            return false;
        }
        holder = caller;
        processor = -1;
        kernelId = Syscall.GETTID.call(0, null);
        if (!before.read(0)) {
            state.set(FREE);
            return false;
        }
        return true;
    }

    /** False if the calling thread's pin has been released since it was found. Otherwise {@link #moveTo} must follow. */
    boolean keep(Thread caller) {
        return state.compareAndSet(stateOf(caller, PINNED), stateOf(caller, MOVING))
                || state.compareAndSet(stateOf(caller, RELEASING), stateOf(caller, MOVING));
    }

    /** Confines the calling thread to one processor, and reads the move back. */
    boolean moveTo(Thread caller, int target, Affinity only) {
        int earlier = processor;
        processor = target;
        boolean applied = only.apply();
        if (!applied) {
            processor = earlier;
        }
        state.set(stateOf(caller, PINNED));
        return applied && Affinity.current() == target;
    }

    void release(Thread thread) {
        int id = thread.equals(Thread.currentThread()) ? 0 : kernelId;
        if (id < 0 || !state.compareAndSet(stateOf(thread, PINNED), stateOf(thread, RELEASING))) {
            return;
        }
        // The kernel may have given a dead thread's id to another.
        if (thread.isAlive()) {
            before.applyTo(id);
        }
        processor = -1;
        state.compareAndSet(stateOf(thread, RELEASING), FREE);
    }

    private static long stateOf(Thread thread, int phase) {
        return thread.getId() << PHASE_BITS | phase;
    }
}
