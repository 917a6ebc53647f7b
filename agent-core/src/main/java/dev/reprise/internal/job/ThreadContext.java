package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.cores.CoreReports;
import dev.reprise.internal.cores.CoreTester;
import dev.reprise.internal.cores.TestScheduler;
import dev.reprise.internal.cores.ThreadMover;
import dev.reprise.internal.job.lane.Waiter;
import dev.reprise.internal.job.lane.WorkerScreening;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.Ladder;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.PoolCopy;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The parts that one thread uses for all its tasks. None of them knows of any job, and only the thread inside its entry touches them. */
public final class ThreadContext {
    public final ThreadMover mover;
    public final CoreReports reports;
    public final Recorder recorder;
    final ContextOwnership ownership;
    final CoreTester tester;
    final TestScheduler testScheduler;
    final Ladder ladder;
    final Waiter waiter;
    final WorkerScreening.Listener failedScreenings;
    final WatchdogState watch = new WatchdogState();

    /** How many tasks are bound to it. Any thread. */
    final AtomicInteger tasks;

    /** Set by any thread, to have this one look at the ranks and at the operator's wishes before its next job. */
    volatile boolean nudged = true;

    /** Whether the host calls {@code idle}. */
    boolean hostLendsTime;

    private final PoolCopy cores;
    private int rank;
    private @Nullable Assignment followed;

    /** How a thread tests cores, and tells of them. */
    public record Testing(CoreTester tester, CoreReports reports, TestScheduler testScheduler) {}

    public ThreadContext(
            ContextOwnership ownership,
            PoolCopy cores,
            ThreadMover mover,
            Testing testing,
            Ladder ladder,
            Recorder recorder,
            Waiter waiter) {
        this.ownership = ownership;
        this.cores = cores;
        this.mover = mover;
        this.ladder = ladder;
        this.recorder = recorder;
        this.waiter = waiter;
        tester = testing.tester();
        tasks = tester.tasks;
        reports = testing.reports();
        testScheduler = testing.testScheduler();
        failedScreenings = testScheduler::failedOnWorker;
    }

    /** Takes its place among the contexts that have tasks, which gives it a core of its own where there are enough. */
    void rank(int place) {
        rank = place;
        if (tasks.get() > 0) {
            prefer();
        }
    }

    /** Chooses the cores for a task's job: as its plan says, or with none, by this context's rank. */
    @SuppressWarnings("ReferenceEquality")
    void follow(@Nullable Assignment assignment) {
        if (assignment != followed) {
            followed = assignment;
            prefer();
        }
    }

    /** In a host that has not asked for pinning, makes the core that its thread is on the home, unless that is not healthy or a plan has another. */
    void followThread() {
        int core = mover.followGuest();
        int healthy = core < 0 || core == mover.pool.home() || followed != null ? 0 : mover.pool.healthy();
        if ((healthy & 1 << core) != 0 && tasks.get() > 0) {
            cores.prefer(Integer.bitCount(healthy & ((1 << core) - 1)), CorePool.ANY);
        }
    }

    /** Adds to the time for which a core has executed, by which its rates of faults are learned. */
    void charge(int core, long nanos) {
        mover.pool.core(core).busyNanos += nanos;
    }

    /** Takes in the other threads' news, and returns whether that has just put a healthy core in doubt, as when one had preempted this. */
    boolean hearsOfFaultIn(int core) {
        if (!cores.hasNews()) {
            return false;
        }
        boolean wasHealthy = mover.pool.core(core).healthy();
        return reports.takeNews() && wasHealthy && !mover.pool.core(core).healthy();
    }

    /** A plan keeps a partner core free only for a replica's run. */
    void returnHomeIfPlanned() {
        if (followed != null && mover.here() != mover.pool.home()) {
            mover.settleOn(mover.pool.home());
        }
    }

    /** Spends idle time on tests. A thread with no task only goes on with its diagnoses, and is then free to run anywhere. */
    void idle(long until, boolean testing) {
        hostLendsTime = true;
        boolean hasTasks = tasks.get() > 0;
        if (hasTasks && testing) {
            testScheduler.work(until, true);
        } else if (testScheduler.hasSuspect() && mover.pool.healthy() != 0) {
            testScheduler.work(until, false);
            if (!hasTasks) {
                mover.release();
            }
        }
    }

    /** Returns some cores to the pool, one bit each, on an operator's word. */
    void clear(int places) {
        for (int rest = places; rest != 0; rest &= rest - 1) {
            mover.pool.clear(mover.pool.core(Integer.numberOfTrailingZeros(rest)));
            mover.pool.outvotes.endStreak(Integer.numberOfTrailingZeros(rest));
        }
        if (places != 0) {
            reports.report(CoreRecord.Reason.OPERATOR);
        }
    }

    /** Its last task has gone to another thread, which calls this. Its own thread keeps it, to go on with any diagnosis. */
    void vacate() {
        cores.leaveHome();
        mover.releaseAny();
    }

    private void prefer() {
        cores.prefer(followed == null ? rank : followed.home(), followed == null ? CorePool.ANY : followed.partners());
    }
}
