package dev.reprise.internal.job;

import dev.reprise.internal.health.TaskGuard;
import dev.reprise.internal.lane.Mover;

/**
 * The last test of a result that two runs gave, where every job is guarded. It screens the present core, if the task asks for that. Two cores
 * that agree are believed though one fails a test, unless the other fails it too: then they may share the fault.
 */
final class Clearance {
    private final JobTimes times;
    private final TaskGuard guard;
    private final Posting posting;

    Clearance(JobTimes times, TaskGuard guard, Posting posting) {
        this.times = times;
        this.guard = guard;
        this.posting = posting;
    }

    /** For a result of the present core alone. If it is not cleared, the caller sees to the core. */
    boolean clearsAlone(long job, long until) {
        return screens(job, until, 0, true);
    }

    /** @param doubted whether the present core has failed this job's guard already */
    boolean clears(long job, long until, int one, int other, boolean doubted) {
        Mover mover = posting.mover();
        long opinionNanos = mover.cost.nanos() + guard.cost.nanos();
        if (!doubted) {
            if (screens(job, until, opinionNanos, false)) {
                return true;
            }
            posting.slackTests().failed(guard);
        }
        int failed = mover.here();
        // Unless the task has asked for a screening, it would rather be on time.
        long spareNanos = until - posting.clock().now();
        if (!guard.screens() && spareNanos >= 0 && spareNanos < opinionNanos) {
            return true;
        }
        boolean moved = mover.moveTo(failed == one ? other : one);
        // Known answers that both cores get wrong alike may be retired, so a job that has had no screening still needs
        // one.
        boolean cleared = moved && guard.passesWhatFailedOn(failed) && (!doubted || screens(job, until, 0, false));
        times.endNow();
        if (moved && !cleared) {
            posting.slackTests().failed(guard);
        }
        return cleared;
    }

    private boolean screens(long job, long until, long reserveNanos, boolean alone) {
        if (!guard.screens()) {
            return true;
        }
        long start = posting.clock().now();
        boolean passed = guard.passesScreening(until, reserveNanos, job, alone);
        times.endNow();
        posting.mover().pool.core(posting.mover().here()).busyNanos += times.endedAt() - start;
        return passed;
    }
}
