package dev.reprise.internal.cores;

import dev.reprise.Health;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.recovery.pool.PoolCopy;
import dev.reprise.internal.state.replica.Notice;
import java.util.Arrays;

/**
 * Tells the other threads, the journal, the listeners and {@code health()} what one thread finds of each core, and which
 * jobs that puts in doubt; and takes in what the other threads have found.
 */
public final class CoreReports {
    /** A suspect is left to the thread that suspects it, which knows what it got wrong. But that thread may stop. */
    private static final long ADOPTION_NANOS = 2_000_000_000;

    private final Clock clock;
    private final PoolCopy copy;
    private final CorePool pool;
    private final CoreTester tester;
    private final Recorder recorder;
    private final Health.CoreState[] reported;
    private final long[] before;
    private final Runnable elsewhere;

    /** @param elsewhere is told each time that the pool has been published */
    public CoreReports(Clock clock, PoolCopy copy, CoreTester tester, Recorder recorder, Runnable elsewhere) {
        this.elsewhere = elsewhere;
        this.clock = clock;
        this.copy = copy;
        this.tester = tester;
        this.recorder = recorder;
        pool = copy.pool;
        reported = new Health.CoreState[pool.size()];
        Arrays.fill(reported, Health.CoreState.HEALTHY);
        before = new long[pool.words()];
    }

    /** The pool as it is now, valid until the next call. */
    public long[] saved() {
        pool.save(before, 0);
        return before;
    }

    /** Notes a job that was delivered from one core, with no test of that core after it. */
    public void deliveredUntested(int task, int core, long job) {
        tester.unverified.deliveredUntested(task, core, job);
    }

    /** Takes in what other threads have reported. False if there is nothing. */
    public boolean takeNews() {
        if (!copy.hasNews()) {
            return false;
        }
        int own = changedCores();
        copy.takeNews();
        noteOthersChanges(own);
        reportDoubts();
        return true;
    }

    /** The cores on which other threads run their jobs, one bit each. */
    public int othersHomes() {
        return copy.othersHomes();
    }

    /** Reports every change since the last report. */
    public void report(CoreRecord.Reason reason) {
        if (reason == CoreRecord.Reason.RECOVERY || reason == CoreRecord.Reason.DIAGNOSIS) {
            for (int core = 0; core < reported.length; core++) {
                blameCodeFirst(pool.core(core));
            }
        }
        int own = changedCores();
        // First, so that whoever hears of a change finds it in health() and in the estimates file.
        copy.publish();
        elsewhere.run();
        noteOthersChanges(own);
        for (int i = 0; i < reported.length; i++) {
            Core core = pool.core(i);
            if (changed(i)) {
                boolean probation = core.state() == Health.CoreState.SUSPECT && core.diagnosis.isProbation();
                reported[i] = core.state();
                tester.of(i).diagnoseFrom = 0;
                recorder.core(core, clock.nowOr(0), probation ? CoreRecord.Reason.PROBATION : reason);
            }
            reportDoubts(core);
        }
    }

    /** Whether a core's state differs from the one last reported. */
    public boolean changed(int core) {
        return pool.core(core).state() != reported[core];
    }

    /** Reports that the guard, or the tests between jobs, do not fit. */
    public void doesNotFit(Notice notice, int task, long job) {
        recorder.notice(task, notice, clock.now(), job, null);
    }

    /** Ends a core's diagnosis, and journals that decision. */
    void conclude(Core core) {
        saved();
        pool.conclude(core);
        recorder.diagnosis(core.index, clock.nowOr(0), before, pool);
        report(CoreRecord.Reason.DIAGNOSIS);
    }

    /** A core that passes the self-test is taken out only for what it gets wrong after the law's code has been reloaded, where that can be done. */
    private void blameCodeFirst(Core core) {
        TestHistory history = tester.of(core.index);
        TaskGuard task = history.failedTask;
        boolean out = core.state() == Health.CoreState.QUARANTINED || core.state() == Health.CoreState.FAULTY;
        if (!out
                || !changed(core.index)
                || reported[core.index] == Health.CoreState.FAULTY
                || task == null
                || history.failedSelfTest) {
            return;
        }
        task.repair.suspect(clock.nowOr(0));
        long reload = task.repair.lastReload();
        if (reload == CodeRepair.DUE || (reload != 0 && reload != history.afterReload)) {
            if (history.afterReload != CodeRepair.DUE) {
                recorder.notice(task.law.suite.task, Notice.CODE_SUSPECTED, clock.nowOr(0), -1, null);
            }
            history.afterReload = reload;
            pool.clear(core);
            pool.suspect(core, false, 0);
        }
    }

    private int changedCores() {
        int cores = 0;
        for (int core = 0; core < reported.length; core++) {
            cores |= changed(core) ? 1 << core : 0;
        }
        return cores;
    }

    /** The thread that made a change has recorded it. */
    private void noteOthersChanges(int own) {
        for (int rest = changedCores() & ~own; rest != 0; rest &= rest - 1) {
            int core = Integer.numberOfTrailingZeros(rest);
            reported[core] = pool.core(core).state();
            tester.of(core).diagnoseFrom = clock.nowOr(0) + ADOPTION_NANOS;
        }
    }

    private void reportDoubts() {
        for (int core = 0; core < reported.length; core++) {
            reportDoubts(pool.core(core));
        }
    }

    private void reportDoubts(Core core) {
        boolean suspect = core.state() == Health.CoreState.SUSPECT;
        if (suspect ? core.diagnosis.proven() : !core.healthy() && core.fault() != null) {
            tester.unverified.report(core.index, recorder, clock);
        }
    }
}
