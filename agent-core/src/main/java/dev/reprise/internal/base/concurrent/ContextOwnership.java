package dev.reprise.internal.base.concurrent;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Who has one thread context. It admits its owner, lets another thread take it over while nobody is inside, shows the
 * watchdog that the one inside moves, and lets the context be shut.
 *
 * <pre>turn: | a count of steps | the task that was run last | whether it is being run | whether a thread is inside |</pre>
 */
public final class ContextOwnership extends Padded {
    /** The most entries that an agent has, and so the most threads that run its jobs. */
    public static final int MOST = 256;

    /** In place of a task, for work between jobs. */
    public static final int NO_TASK = -1;

    private static final long SHUT = -2;
    private static final long INSIDE = 1;
    private static final long RUNS = 2;
    private static final int TASK_SHIFT = 2;
    private static final long STEP = 1L << 24;
    private static final long TASK = STEP - 1 - INSIDE - RUNS;

    private final AtomicLong turn = new AtomicLong();
    private final AtomicBoolean closing;

    /** Written only by the thread inside, and cleared before it leaves, so no other thread reads its own id here. */
    private long insider = -1;

    /** Written only by the thread inside. */
    private volatile @Nullable Thread owner;

    /** @param closing set once nobody new is to be admitted */
    public ContextOwnership(AtomicBoolean closing) {
        this.closing = closing;
    }

    /** Enters, if the calling thread is the owner, nobody is inside, and the agent is not closing. */
    public boolean enter(int task) {
        // The turn first: the owner cannot change without it.
        long outside = turn.get();
        Thread thread = Thread.currentThread();
        return thread.equals(owner) && pass(outside, task, thread);
    }

    /** Enters and becomes the owner, if nobody is inside, and the agent is not closing. */
    public boolean takeOver(int task) {
        Thread thread = Thread.currentThread();
        boolean entered = pass(turn.get(), task, thread);
        if (entered) {
            owner = thread;
        }
        return entered;
    }

    /** Enters, if nobody is inside, though the agent is closing. It is for the second half of a job, and fails once the context is shut. */
    public boolean enterToFinish(int task) {
        return passEvenIfClosing(turn.get(), task, Thread.currentThread());
    }

    /** The thread inside gives the context up. */
    public void disown() {
        owner = null;
    }

    /** Shows progress during long work. The thread inside. */
    public void beat() {
        turn.setRelease((turn.getPlain() + STEP) & Long.MAX_VALUE);
    }

    public void leave() {
        insider = -1;
        turn.setRelease(turn.getPlain() & ~(INSIDE | RUNS));
    }

    /** A number that changes while the thread inside makes progress; or -1 if none is inside. */
    public long pulse() {
        long now = turn.get();
        return (now & INSIDE) == 0 ? -1 : now;
    }

    /** The task that was being run at a pulse, or had been last. */
    public static int taskOf(long pulse) {
        return (int) ((pulse & TASK) >>> TASK_SHIFT);
    }

    /** Whether the thread inside has come to run this task. */
    public boolean runs(int task) {
        long now = turn.get();
        return now != SHUT && (now & RUNS) != 0 && taskOf(now) == task;
    }

    public boolean isInside(Thread thread) {
        return insider == thread.getId();
    }

    public @Nullable Thread owner() {
        return owner;
    }

    public boolean closing() {
        return closing.get();
    }

    /** Once the agent is closing, takes the context for good. False while a thread is inside. */
    public boolean shut() {
        long outside = turn.get();
        return (outside & INSIDE) == 0 && turn.compareAndSet(outside, SHUT);
    }

    public boolean isShut() {
        return turn.get() == SHUT;
    }

    private boolean pass(long outside, int task, Thread thread) {
        return !closing.get() && passEvenIfClosing(outside, task, thread);
    }

    private boolean passEvenIfClosing(long outside, int task, Thread thread) {
        long next = ((outside + STEP) & Long.MAX_VALUE) | INSIDE;
        next = task == NO_TASK ? next : (next & ~TASK) | (long) task << TASK_SHIFT | RUNS;
        if ((outside & INSIDE) != 0 || outside == SHUT || !turn.compareAndSet(outside, next)) {
            return false;
        }
        insider = thread.getId();
        return true;
    }
}
