package dev.reprise.internal.base.concurrent;

import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Wakes one thread that waits for something which another writes. The waiter listens and then looks; the writer writes and then rings. So
 * either the look sees what was written, or the ring finds the waiter. Ringing makes no system call while nobody listens.
 */
public final class Wakeup extends Padded {
    private volatile @Nullable Thread listener;

    /** Before the last look, after which the caller may park. */
    public void listen() {
        listener = Thread.currentThread();
        VarHandle.fullFence();
    }

    public void stopListening() {
        listener = null;
    }

    /** Returns whether a thread was listening. */
    public boolean ring() {
        VarHandle.fullFence();
        Thread waiting = listener;
        if (waiting != null) {
            LockSupport.unpark(waiting);
        }
        return waiting != null;
    }
}
