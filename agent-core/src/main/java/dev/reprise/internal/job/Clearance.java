package dev.reprise.internal.job;

import dev.reprise.internal.cores.TaskGuard;
import dev.reprise.internal.cores.ThreadMover;

/** Asks for a second opinion where two cores agree, and one has failed the guard. They are believed unless the other is in doubt, or fails it too: then they may share the fault. */
final class Clearance {
    private final JobTimes times;
    private final TaskGuard guard;
    private final TaskBinding binding;

    Clearance(JobTimes times, TaskGuard guard, TaskBinding binding) {
        this.times = times;
        this.guard = guard;
        this.binding = binding;
    }

    /** The present core is the one that has failed. */
    boolean clears(long job, int one, int other) {
        ThreadMover mover = binding.mover();
        int failed = mover.here();
        int second = failed == one ? other : one;
        boolean moved = binding.pool().core(second).healthy() && mover.moveTo(second);
        boolean cleared = moved
                && guard.passesWhatFailedOn(binding.context().tests, failed)
                && (!guard.screens() || guard.passesAgain(binding.context().tests, job));
        times.endNow();
        if (moved && !cleared) {
            binding.slackTests().failed(guard);
        }
        return cleared;
    }
}
