package dev.reprise.internal.cores;

import dev.reprise.Health;
import dev.reprise.internal.base.concurrent.ContextOwnership;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.selftest.UnitTest;
import dev.reprise.internal.state.replica.Notice;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Spends slack on tests: diagnosis of suspect cores, test tasks on the others, and a try at each core that was out of reach. It starts
 * nothing that may overrun, unless a suspect would otherwise never be tested.
 */
public final class TestScheduler {
    private static final int ROUNDS_EACH_PERIOD = 4;

    /** Eight thousand operations on each unit, which find a fault that one operand in a thousand activates. */
    private static final int ROUNDS_ON_SUSPICION = 64;

    /** A round that has been put off so often, and for so long, is taken never to fit. A lost core is tried at least this often too. */
    private static final long MOST_PATIENCE_NANOS = 1_000_000_000;

    private static final int MOST_REFUSALS = 32;

    private final Clock clock;
    private final ThreadMover mover;
    private final CorePool pool;
    private final CoreTester tester;
    private final TestRounds rounds;
    private final CoreReports reports;
    private final ContextOwnership ownership;
    private final long periodNanos;
    private final long patienceNanos;
    private long nextPeriodAt;
    private long nextTryAt;
    private long dueAt;
    private long lookedAt;
    private final Set<Notice> told = EnumSet.noneOf(Notice.class);

    public TestScheduler(
            Clock clock,
            ThreadMover mover,
            CoreTester tester,
            TestRounds rounds,
            CoreReports reports,
            ContextOwnership ownership,
            long periodNanos) {
        this.clock = clock;
        this.mover = mover;
        this.tester = tester;
        this.rounds = rounds;
        this.reports = reports;
        this.ownership = ownership;
        this.periodNanos = periodNanos;
        pool = mover.pool;
        patienceNanos = Math.min(periodNanos, MOST_PATIENCE_NANOS);
        nextPeriodAt = periodNanos;
        nextTryAt = patienceNanos;
    }

    public boolean due(long now) {
        return now >= dueAt;
    }

    /** Whether some core waits for this thread's diagnosis. */
    public boolean hasSuspect() {
        lookedAt = clock.now();
        for (int core = 0; core < pool.size(); core++) {
            if (isToDiagnose(pool.core(core))) {
                return true;
            }
        }
        return false;
    }

    /** Two other cores have outvoted a run that took this long, so this one goes to diagnosis, by the self-test. */
    public void outvoted(int core, long runNanos) {
        if (pool.core(core).healthy()) {
            pool.suspect(pool.core(core), true, runNanos);
            erred(core, null, false);
            reports.report(CoreRecord.Reason.OUTVOTED);
        }
    }

    /** Counts a run of one of a task's slots that other cores have shown to be wrong. */
    public void countOutvote(int core, int task, int slot) {
        boolean out = pool.outvoted(pool.core(core), task * Integer.SIZE + slot);
        // In any case, so that the other threads choose their cores again too.
        reports.report(out ? CoreRecord.Reason.OUTVOTED_OFTEN : CoreRecord.Reason.RECOVERY);
    }

    /** A worker has failed a block of its screening, so its core goes to diagnosis. */
    public void failedOnWorker(int core, UnitTest unit, long round) {
        tester.failedElsewhere(core, unit, round);
        pool.suspect(pool.core(core), true, 0);
        erred(core, null, false);
        reports.report(CoreRecord.Reason.TEST);
    }

    /**
     * A core had an error. If it stays in the pool, it is tested harder for a while, if that is asked for.
     *
     * @param task whose known answers diagnosis is to use, if any
     */
    public void erred(int core, @Nullable TaskGuard task, boolean testHarder) {
        TestHistory history = tester.of(core);
        history.failedTask = task;
        history.diagnoseFrom = 0;
        history.owed = testHarder ? ROUNDS_ON_SUSPICION : history.owed;
        history.owedForError |= testHarder;
        dueAt = 0;
    }

    /** Whether a core has yet to pass the harder tests that follow an error. Until then, a retry that worked is no reason to trust it. */
    public boolean isWaryOf(int core) {
        return tester.of(core).owedForError;
    }

    /** The present core failed a task's guard outside recovery. */
    public void failed(TaskGuard task) {
        rounds.failed(task);
        dueAt = 0;
    }

    /** Does what is due and fits; and if the time is idle, one round of tests on the present core in any case. */
    public void work(long until, boolean idle) {
        int origin = mover.here();
        lookedAt = clock.now();
        addWhatIsDue(lookedAt);
        tester.of(origin).owed = Math.max(tester.of(origin).owed, idle ? 1 : 0);
        rounds.acquitIfBlameless();
        boolean left = false;
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core((origin + i) % pool.size());
            TestHistory history = tester.of(core.index);
            while (needsWork(core) && step(core, history, origin, until)) {
                ownership.beat();
            }
            history.awaitsOpinion &= core.state() == Health.CoreState.SUSPECT;
            history.refusals = needsWork(core) ? history.refusals : 0;
            history.owedForError &= history.owed > 0;
            left |= needsWork(core);
        }
        dueAt = left ? 0 : Math.min(nextPeriodAt, nextTryAt);
        if (mover.here() != origin && !(origin == pool.partner() && mover.moveTo(origin))) {
            mover.settleOn(pool.home());
        }
    }

    private void addWhatIsDue(long now) {
        boolean newPeriod = now >= nextPeriodAt;
        boolean newTry = now >= nextTryAt;
        nextPeriodAt = newPeriod ? now + periodNanos : nextPeriodAt;
        nextTryAt = newTry ? now + patienceNanos : nextTryAt;
        // Each thread tests its own core, so no other need disturb it.
        int leftToOthers = newPeriod ? reports.othersHomes() & ~(1 << pool.home()) : 0;
        for (int core = 0; core < pool.size(); core++) {
            boolean lost = pool.core(core).state() == Health.CoreState.UNAVAILABLE;
            if (lost ? newTry : newPeriod && (leftToOthers & 1 << core) == 0) {
                tester.of(core).owed = Math.max(tester.of(core).owed, ROUNDS_EACH_PERIOD);
            }
        }
        if (newPeriod) {
            reports.report(CoreRecord.Reason.TEST);
        }
    }

    private boolean needsWork(Core core) {
        boolean testable = core.healthy() || core.state() == Health.CoreState.UNAVAILABLE;
        return !ownership.closing() && (isToDiagnose(core) || (testable && tester.of(core.index).owed > 0));
    }

    private boolean isToDiagnose(Core core) {
        return core.state() == Health.CoreState.SUSPECT && lookedAt >= tester.of(core.index).diagnoseFrom;
    }

    /** Runs a core's next round, or the second opinion on it. False if nothing more can be done for it now. */
    private boolean step(Core core, TestHistory history, int origin, long until) {
        int where = history.awaitsOpinion ? pool.bestBeside(core.index) : core.index;
        if (where < 0) {
            rounds.secondOpinion(core, false);
            return true;
        }
        int moves = (where == mover.here() ? 0 : 1) + (where == origin ? 0 : 1);
        long now = clock.now();
        long spare = until - now - moves * mover.cost.nanos();
        boolean fits = rounds.nanos(core) <= spare;
        if (fits) {
            history.refusals = 0;
        } else if (!neverFits(core, history, now)) {
            return false;
        } else if (core.state() != Health.CoreState.SUSPECT) {
            return tester.selfTestCost.nanos() <= spare && runOn(where, core, false);
        }
        if (!rounds.hold(core)) {
            return false;
        }
        try {
            return runOn(where, core, true) && fits;
        } finally {
            rounds.letGo();
        }
    }

    private boolean runOn(int where, Core core, boolean whole) {
        if (!mover.moveTo(where)) {
            pool.unreachable(where);
            reports.report(CoreRecord.Reason.PLATFORM);
            tester.of(where).owed = 0;
            return false;
        }
        if (tester.of(core.index).awaitsOpinion) {
            rounds.secondOpinion(core, true);
        } else {
            rounds.run(core, whole);
        }
        return true;
    }

    /** Counts a round that did not fit. True once that has gone on for long, which is said once. */
    private boolean neverFits(Core core, TestHistory history, long now) {
        mover.cost.relax();
        rounds.relax(core);
        history.refusedSince = history.refusals == 0 ? now : history.refusedSince;
        history.refusals = Math.min(history.refusals + 1, MOST_REFUSALS);
        boolean never = history.refusals == MOST_REFUSALS && now - history.refusedSince >= patienceNanos;
        Notice notice = core.state() == Health.CoreState.SUSPECT ? Notice.TESTS_OVERRUN : Notice.TESTS_DO_NOT_FIT;
        if (never && told.add(notice)) {
            reports.doesNotFit(notice, 0, -1);
        }
        return never;
    }
}
