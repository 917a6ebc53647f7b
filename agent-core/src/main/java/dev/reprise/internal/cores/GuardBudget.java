package dev.reprise.internal.cores;

import dev.reprise.Task;
import dev.reprise.internal.selftest.ScreeningPlan;
import java.util.OptionalDouble;

/**
 * Sizes a task's guard by time. The tasks of a thread share a tenth of its time equally. The screening may take three quarters of a
 * job's share. The rest is saved up for a block of the self-test and the law's own tests. The task's thread, unless a method says otherwise.
 */
final class GuardBudget {
    /** What is claimed of the screening is the least that a job has had, over this many jobs at least. */
    private static final int JOBS_EACH_CLAIM = 128;

    private final GuardShare share;
    private final long periodNanos;
    private final long deadlineNanos;
    private long savedNanos;
    private int jobs;
    private int fewestNow = ScreeningPlan.USUAL_PASSES;
    private int fewestBefore = ScreeningPlan.USUAL_PASSES;
    private volatile int claimed;

    GuardBudget(Task<?> task, GuardShare share) {
        this.share = share;
        periodNanos = task.period().toNanos();
        deadlineNanos = task.deadline().toNanos();
    }

    /** How many passes of the screening one job may have, on a thread with so many tasks. */
    int passes(int tasks, long passNanos) {
        long nanos = GuardShare.screeningPartOf(shareNanos(tasks));
        return (int) Math.min(ScreeningPlan.USUAL_PASSES, nanos / Math.max(1, passNanos));
    }

    /** Adds a job's share, less what its other tests take. Returns whether the savings now pay for the law's tests, and if so takes that from them. */
    boolean affords(long lawNanos, int tasks, long othersNanos) {
        savedNanos = Math.min(savedNanos + Math.max(0, shareNanos(tasks) - othersNanos), 2 * lawNanos);
        boolean affords = savedNanos >= lawNanos;
        savedNanos -= affords ? lawNanos : 0;
        return affords;
    }

    /** Notes how many passes a job has had, or would have had on one core. */
    void had(int passes) {
        if (++jobs == JOBS_EACH_CLAIM) {
            jobs = 0;
            fewestBefore = fewestNow;
            fewestNow = passes;
        }
        fewestNow = Math.min(fewestNow, passes);
        expect(Math.min(fewestNow, fewestBefore));
    }

    void expect(int passes) {
        if (claimed != passes) {
            claimed = passes;
        }
    }

    /** The rarest fault that the latest jobs have been screened for. Any thread. */
    OptionalDouble activation() {
        int passes = claimed;
        return passes == 0 ? OptionalDouble.empty() : OptionalDouble.of(ScreeningPlan.activationFor(passes));
    }

    /** One job's, on a thread with so many tasks. */
    long shareNanos(int tasks) {
        return share.ofJob(periodNanos, deadlineNanos, tasks);
    }
}
