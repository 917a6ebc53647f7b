package dev.reprise.internal.health;

import dev.reprise.Health;
import dev.reprise.internal.handoff.Published;
import dev.reprise.internal.hash.SealedRow;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.journal.RetiredRecord;
import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.pool.Core;
import dev.reprise.internal.pool.CorePool;
import dev.reprise.internal.replica.Notice;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Tells the journal, the listeners and {@code health()} what becomes of each core, and which jobs that puts in doubt. */
public final class CoreReports {
    private final Clock clock;
    private final CorePool pool;
    private final CoreTests tests;
    private final Recorder recorder;
    private final Health.CoreState[] reported;
    private final long[] before;
    private final SealedRow row;
    private final Published published;
    private final ObjIntConsumer<long[]> elsewhere;

    /** By core and task. */
    private final Unverified[][] unverified;

    private volatile int retirements;

    /** The jobs of one task that no second core verified, and no test has followed. */
    private static final class Unverified {
        /** How many tests their core had passed before them; -1 if there are none. */
        long afterPass = -1;

        long firstJob;
        long lastJob;
    }

    /** @param elsewhere takes the words of the pool, and their number, at each report */
    public CoreReports(
            Clock clock,
            CorePool pool,
            CoreTests tests,
            Recorder recorder,
            int tasks,
            ObjIntConsumer<long[]> elsewhere) {
        this.elsewhere = elsewhere;
        this.clock = clock;
        this.pool = pool;
        this.tests = tests;
        this.recorder = recorder;
        reported = new Health.CoreState[pool.size()];
        Arrays.fill(reported, Health.CoreState.HEALTHY);
        before = new long[pool.words()];
        row = new SealedRow(pool.words());
        published = new Published(row.words);
        publish();
        unverified = new Unverified[pool.size()][tasks];
        for (Unverified[] ofCore : unverified) {
            Arrays.setAll(ofCore, task -> new Unverified());
        }
    }

    /** A copy of the pool as it was last reported. Any thread. */
    public CorePool latest() {
        CorePool copy = pool.blankCopy();
        SealedRow latest = new SealedRow(copy.words());
        if (published.read(latest)) {
            copy.load(latest.words, 0);
        }
        return copy;
    }

    /** How many tests have been retired. Any thread. */
    public int retirements() {
        return retirements;
    }

    /** The pool as it is now, valid until the next call. */
    public long[] saved() {
        pool.save(before, 0);
        return before;
    }

    /** Notes a job that was delivered from one core, with no test of that core after it. */
    public void deliveredUntested(int task, int core, long job) {
        Unverified jobs = unverified[core][task];
        long passes = tests.of(core).passes;
        if (jobs.afterPass != passes) {
            jobs.afterPass = passes;
            jobs.firstJob = job;
        }
        jobs.lastJob = job;
    }

    /** Reports every change since the last report. */
    public void report(CoreRecord.Reason reason) {
        // First, so that whoever hears of a change finds it in health() and in the estimates file.
        publish();
        for (int i = 0; i < reported.length; i++) {
            Core core = pool.core(i);
            boolean suspect = core.state() == Health.CoreState.SUSPECT;
            if (changed(i)) {
                reported[i] = core.state();
                recorder.core(
                        core,
                        clock.nowOr(0),
                        suspect && core.diagnosis.isProbation() ? CoreRecord.Reason.PROBATION : reason);
            }
            if (suspect ? core.diagnosis.proven() : !core.healthy() && core.fault() != null) {
                reportDoubts(i);
            }
        }
    }

    /** Whether a core's state differs from the one last reported. */
    public boolean changed(int core) {
        return pool.core(core).state() != reported[core];
    }

    /** Reports a test that has failed on one core as it did on another. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the task's thread writes it.
    void retired(RetiredRecord.Test test, int which, int firstCore, int secondCore) {
        retirements++;
        recorder.retired(test, which, clock.now(), firstCore, secondCore);
    }

    /** Reports that the guard, or the tests between jobs, do not fit. */
    void doesNotFit(Notice notice, int task, long job) {
        recorder.notice(task, notice, clock.now(), job, null);
    }

    /** Ends a core's diagnosis, and journals that decision. */
    void conclude(Core core) {
        saved();
        pool.conclude(core);
        recorder.diagnosis(core.index, clock.nowOr(0), before, pool);
        report(CoreRecord.Reason.DIAGNOSIS);
    }

    private void publish() {
        pool.save(row.open(pool.words()), 0);
        row.seal();
        published.write(row);
        elsewhere.accept(row.words, pool.words());
    }

    private void reportDoubts(int core) {
        for (int task = 0; task < unverified[core].length; task++) {
            Unverified jobs = unverified[core][task];
            if (jobs.afterPass == tests.of(core).passes) {
                recorder.doubt(task, clock.nowOr(0), core, jobs.firstJob, jobs.lastJob);
                jobs.afterPass = -1;
            }
        }
    }
}
