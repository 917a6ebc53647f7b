package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.ContextOwnership;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each thread that runs jobs a context of its own, and binds each task to the context of the thread that calls it.
 * No thread waits for another. It allocates only for a thread beyond those that it was made ready for.
 */
public final class ThreadContexts {
    private final AtomicBoolean closing = new AtomicBoolean();
    private final Maker maker;
    private volatile ThreadContext[] all = {};
    private volatile ContextOwnership[] entries = {};
    private final Supplier<ContextOwnership[]> allOwnerships = this::entries;

    /** Whether a task has ever left the first context. */
    private volatile boolean spread;

    private volatile boolean stuck;

    /** Makes a context, with its place among them all. */
    public interface Maker {
        ThreadContext make(int index, ContextOwnership ownership);
    }

    /** @param ready how many to make now */
    public ThreadContexts(int ready, Maker maker) {
        this.maker = maker;
        do {
            add();
        } while (all.length < ready);
    }

    /** What every task is bound to until it has run. */
    public ThreadContext first() {
        return all[0];
    }

    /** Admits nobody new. */
    public void beginClosing() {
        closing.set(true);
    }

    public boolean closing() {
        return closing.get();
    }

    public boolean isInside(Thread thread) {
        for (ContextOwnership ownership : entries) {
            if (ownership.isInside(thread)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a thread was the last to run jobs at some context. */
    public boolean isOwner(Thread thread) {
        return Stream.of(entries).anyMatch(ownership -> thread.equals(ownership.owner()));
    }

    /** Whether closing has ended every thread's last job. */
    public boolean isShut() {
        return Stream.of(entries).allMatch(ContextOwnership::isShut);
    }

    /** Whether the watchdog found some thread stuck at its last tick. */
    public boolean isAnyStuck() {
        return stuck;
    }

    ThreadContext[] all() {
        return all;
    }

    private ContextOwnership[] entries() {
        return entries;
    }

    /**
     * Enters the calling thread's context, and binds a task to it. False if the agent is closing.
     *
     * @throws IllegalStateException if the thread is inside already, or another is running the task
     */
    boolean enter(TaskBinding binding) {
        return binding.ownership.enterAgain() || enterElsewhere(binding);
    }

    /** Once the agent is closing, enters where a task's job was begun. */
    boolean enterToFinish(TaskBinding binding) {
        return binding.lastContext().ownership.enterToFinish(binding.task);
    }

    /** Enters the calling thread's context for work between jobs. Null if it has none, or the agent is closing. */
    @Nullable
    ThreadContext enterBetweenJobs() {
        ThreadContext own = enterOwn(ContextOwnership.NO_TASK);
        // While all tasks are at one context, the host may be calling from one thread after another.
        return own == null && !spread && first().ownership.takeOver(ContextOwnership.NO_TASK) ? first() : own;
    }

    /** Gives the calling thread a context before its first job, so that no job has to make one. */
    public void reserve() {
        ThreadContext own = enterOwn(ContextOwnership.NO_TASK);
        while (own == null && !closing()) {
            own = isAbandoned(first()) && first().ownership.takeOver(ContextOwnership.NO_TASK)
                    ? first()
                    : takeSpare(ContextOwnership.NO_TASK, false);
        }
        if (own != null) {
            own.ownership.leave();
        }
    }

    /** Has the watchdog run this each time that it finds the calling thread hung, if that has a context. */
    public void onHang(Runnable action) {
        ThreadContext own = enterOwn(ContextOwnership.NO_TASK);
        if (own != null) {
            own.watch.onHang = action;
            own.ownership.leave();
        }
    }

    /** Unpins the calling thread. Unless it is inside, any thread may then have its context. */
    public void release() {
        for (ThreadContext context : all) {
            boolean entered = context.ownership.enter(ContextOwnership.NO_TASK);
            context.mover.release();
            if (entered) {
                context.ownership.disown();
                context.ownership.leave();
            }
        }
    }

    void showStuck(boolean any) {
        stuck = any;
    }

    /** Shuts each context that nobody is inside. True once the only threads left inside will never leave. */
    boolean shut(Predicate<Thread> lost) {
        boolean done = true;
        for (ThreadContext context : all) {
            if (!context.ownership.isShut() && !context.ownership.shut()) {
                Thread inside = context.ownership.owner();
                done &= context.watch.hung || (inside != null && lost.test(inside));
            }
        }
        return done;
    }

    void nudge() {
        for (ThreadContext context : all) {
            context.nudged = true;
        }
    }

    /** How many contexts before this one have tasks. */
    @SuppressWarnings("ReferenceEquality")
    int rankOf(ThreadContext own) {
        int rank = 0;
        for (ThreadContext context : all) {
            if (context == own) {
                break;
            }
            rank += context.tasks.get() > 0 ? 1 : 0;
        }
        return rank;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean enterElsewhere(TaskBinding binding) {
        ThreadContext own = enterOwn(binding.task);
        while (own == null && !closing()) {
            own = takeOver(binding);
        }
        if (own == null) {
            return false;
        } else if (!binding.ownership.moveTo(own.ownership, allOwnerships)) {
            own.ownership.leave();
            throw new Occupied();
        }
        ThreadContext left = binding.lastContext();
        binding.admittedAt(own);
        if (left != own) {
            spread = true;
            own.tasks.incrementAndGet();
            if (left.tasks.decrementAndGet() == 0) {
                left.vacate();
            }
            nudge();
        }
        return true;
    }

    private @Nullable ThreadContext enterOwn(int task) {
        for (ThreadContext context : all) {
            if (context.ownership.enter(task)) {
                return context;
            }
        }
        if (!closing() && isInside(Thread.currentThread())) {
            throw new Occupied();
        }
        return null;
    }

    /** A thread with no context takes the task's, unless another thread still needs that. Else it takes a spare. */
    private @Nullable ThreadContext takeOver(TaskBinding binding) {
        ThreadContext last = binding.lastContext();
        if (last.ownership.runs(binding.task)) {
            throw new Occupied();
        }
        boolean free = last.tasks.get() == 1 || isAbandoned(last);
        return free && last.ownership.takeOver(binding.task) ? last : takeSpare(binding.task, true);
    }

    /**
     * Null if there was none, in which case one has been made.
     *
     * @param fromLiving whether to take one whose thread lives on, but has no task
     */
    private @Nullable ThreadContext takeSpare(int task, boolean fromLiving) {
        for (int pass = 0; pass < (fromLiving ? 2 : 1); pass++) {
            for (ThreadContext context : all) {
                if (context.tasks.get() == 0
                        && (pass == 1 || isAbandoned(context))
                        && context.ownership.takeOver(task)) {
                    return context;
                }
            }
        }
        if (!closing()) {
            add();
        }
        return null;
    }

    private static boolean isAbandoned(ThreadContext context) {
        Thread owner = context.ownership.owner();
        return owner == null || !owner.isAlive();
    }

    private synchronized void add() {
        if (all.length == ContextOwnership.MOST) {
            throw Messages.tooManyThreads();
        }
        ThreadContext[] more = Arrays.copyOf(all, all.length + 1);
        more[all.length] = maker.make(all.length, new ContextOwnership(closing));
        entries = Stream.of(more).map(context -> context.ownership).toArray(ContextOwnership[]::new);
        all = more;
    }

    /** A class of its own, because the JIT makes a hot class's strings on the thread that runs it. */
    private static final class Occupied extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        Occupied() {
            super(
                    "the agent is running a job already; call each task from one thread at a time, and never from a callback");
        }
    }
}
