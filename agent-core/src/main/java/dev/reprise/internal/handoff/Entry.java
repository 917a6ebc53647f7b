package dev.reprise.internal.handoff;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Admits one thread at a time to the agent, shows the watchdog that it moves, and lets the agent be closed. */
public final class Entry {
    private static final long SHUT = -2;

    /** Odd while a thread is inside. */
    private final AtomicLong turn = new AtomicLong();

    private volatile boolean closing;

    /** Written only by the thread inside, and cleared before it leaves, so no other thread reads its own id here. */
    private long insider = -1;

    /** The thread that entered last. */
    private @Nullable Thread visitor;

    /**
     * Enters, unless the agent is closing.
     *
     * @throws IllegalStateException if a thread is inside already
     */
    public boolean enter() {
        long outside = turn.get();
        if (closing) {
            return false;
        }
        if ((outside & 1) != 0 || outside == SHUT || !turn.compareAndSet(outside, outside + 1)) {
            return refuse();
        }
        Thread thread = Thread.currentThread();
        insider = thread.getId();
        // Storing a reference costs the collector's barrier.
        if (!thread.equals(visitor)) {
            visitor = thread;
        }
        return true;
    }

    /** Shows progress during long work. The thread inside. */
    public void beat() {
        turn.setRelease(turn.getPlain() + 2);
    }

    public void leave() {
        insider = -1;
        turn.setRelease(turn.getPlain() + 1);
    }

    /** A number that changes while the thread inside makes progress; or -1 if none is inside. */
    public long pulse() {
        long now = turn.get();
        return (now & 1) == 0 ? -1 : now;
    }

    public boolean isInside(Thread thread) {
        return insider == thread.getId();
    }

    /** The thread that is inside, or was a moment ago. Any thread. */
    public @Nullable Thread visitor() {
        return pulse() < 0 ? null : visitor;
    }

    /** Admits nobody new. */
    public void beginClosing() {
        closing = true;
    }

    public boolean closing() {
        return closing;
    }

    /** After {@link #beginClosing}, takes the agent for good. False while a thread is inside, or if it is taken. */
    public boolean shut() {
        long outside = turn.get();
        return (outside & 1) == 0 && outside != SHUT && turn.compareAndSet(outside, SHUT);
    }

    private boolean refuse() {
        if (closing) {
            return false;
        }
        throw new Occupied();
    }

    /** A class of its own, because the JIT makes a hot class's strings on the thread that runs it. */
    private static final class Occupied extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        Occupied() {
            super("the agent is running a job already; call it from one thread at a time, and never from a callback");
        }
    }
}
