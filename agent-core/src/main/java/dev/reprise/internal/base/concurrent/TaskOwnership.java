package dev.reprise.internal.base.concurrent;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one task on one thread at a time, at no cost beyond its {@link ContextOwnership} while it stays with that. The thread that
 * has the task enters and then looks here; one that wants it writes here and then looks at every entry. So at least one
 * of them sees the other.
 */
public final class TaskOwnership {
    private final int task;
    private final AtomicReference<@Nullable ContextOwnership> admitted = new AtomicReference<>();

    public TaskOwnership(int task) {
        this.task = task;
    }

    /** Enters where the task was last admitted. False, and outside, if that is not the calling thread's or is in use. */
    @SuppressWarnings("ReferenceEquality")
    public boolean enterAgain() {
        ContextOwnership entry = admitted.get();
        if (entry == null || !entry.enter(task)) {
            return false;
        } else if (admitted.get() != entry) {
            entry.leave();
            return false;
        }
        return true;
    }

    /**
     * Admits the task at an entry that the calling thread has passed for it. False if another thread has come to run it.
     *
     * @param all gives every entry. It is asked after the write, so that it misses no new one
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean moveTo(ContextOwnership own, Supplier<ContextOwnership[]> all) {
        admitted.set(own);
        for (ContextOwnership other : all.get()) {
            if (other != own && other.runs(task)) {
                admitted.compareAndSet(own, null);
                return false;
            }
        }
        return true;
    }
}
