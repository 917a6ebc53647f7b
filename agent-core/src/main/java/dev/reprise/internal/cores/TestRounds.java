package dev.reprise.internal.cores;

import dev.reprise.Health;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import org.jspecify.annotations.Nullable;

/** One round of tests on the present core, and what its result makes of a core. {@link TestScheduler} finds the time for it. */
public final class TestRounds {
    private final Clock clock;
    private final ThreadMover mover;
    private final CorePool pool;
    private final CoreTester tester;
    private final TestSuite testTasks;
    private final CoreReports reports;
    private int acquittals;

    /** The guard that has been borrowed for the present round. */
    private @Nullable TaskGuard borrowed;

    public TestRounds(Clock clock, ThreadMover mover, CoreTester tester, CoreReports reports) {
        this.clock = clock;
        this.mover = mover;
        this.tester = tester;
        testTasks = tester.testTasks.suite;
        this.reports = reports;
        pool = mover.pool;
    }

    /** How long a core's next round takes. */
    long nanos(Core core) {
        TaskGuard task = lawToTest(core);
        return tester.testTasks.nanos + (task == null ? tester.selfTestCost.nanos() : task.diagnosisNanos());
    }

    /** Lowers the estimate of a round that was put off, and so cannot be timed. */
    void relax(Core core) {
        TaskGuard task = lawToTest(core);
        (task == null ? tester.selfTestCost : task.cost).relax();
    }

    /** Takes the user's code that a core's next round needs, until {@link #letGo}. False while another thread runs it. */
    boolean hold(Core core) {
        TaskGuard task = lawToTest(core);
        if (!testTasks.hold()) {
            return false;
        } else if (task != null && !task.law.suite.hold()) {
            testTasks.letGo();
            return false;
        }
        borrowed = task;
        return true;
    }

    void letGo() {
        if (borrowed != null) {
            borrowed.law.suite.letGo();
            borrowed = null;
        }
        testTasks.letGo();
    }

    /** @param whole false for the self-test alone */
    void run(Core core, boolean whole) {
        long expected = nanos(core);
        long start = clock.now();
        boolean passed = tester.passesSelfTest();

        passed = tester.passed(passed && (!whole || passesUsersCode(core)));
        if (mover.isAstray()) {
            tester.of(core.index).owed = 0;
            reports.report(CoreRecord.Reason.PLATFORM);
            return;
        }
        long took = Math.max(1, clock.now() - start);
        // The rest of a round that took far longer was some other thread's.
        core.busyNanos += Math.min(took, 4 * expected + 1);
        if (core.state() == Health.CoreState.UNAVAILABLE) {
            pool.clear(core);
            reports.report(CoreRecord.Reason.PLATFORM);
        }
        if (!core.healthy()) {
            diagnose(core, passed, Math.min(took, 4 * expected + 1));
        } else if (passed) {
            tester.of(core.index).owed--;
        } else {
            failed(null);
        }
        acquitIfBlameless();
    }

    /** The present core failed a test outside recovery. */
    void failed(@Nullable TaskGuard task) {
        TestHistory history = tester.of(mover.here());
        history.failedTask = task;
        history.owed = 0;
        pool.suspect(pool.core(mover.here()), true, 0);
        reports.report(CoreRecord.Reason.TEST);
    }

    /**
     * A core is not condemned on the word of the user's code alone, until another has run the same tests. If they fail there too, they
     * blame neither.
     *
     * @param onAnother whether the thread is on another core; false if there is none
     */
    void secondOpinion(Core core, boolean onAnother) {
        if (onAnother) {
            passesUsersCode(core);
            if (mover.isAstray()) {
                return;
            }
        } else {
            doubtTheLaw(core);
        }
        tester.of(core.index).awaitsOpinion = false;
        acquitIfBlameless();
        if (core.state() == Health.CoreState.SUSPECT && pool.diagnosed(core)) {
            conclude(core);
        }
    }

    /** The only core has failed a known answer through a whole diagnosis, and not the self-test. So that answer fails on every core. */
    private void doubtTheLaw(Core core) {
        TaskGuard task = lawToTest(core);
        if (task != null && pool.size() == 1 && task.law.suite.hold()) {
            try {
                if (task.law.knownAnswers.failedOn == core.index && !task.law.knownAnswers.contradicted) {
                    tester.contradict(task.law.suite, task.law.knownAnswers);
                }
            } finally {
                task.law.suite.letGo();
            }
        }
    }

    /** Once a test has failed on every core, the suspects that pass the self-test have nothing against them. */
    void acquitIfBlameless() {
        if (acquittals != tester.contradictions()) {
            acquittals = tester.contradictions();
            for (int core = 0; core < pool.size(); core++) {
                if (pool.core(core).state() == Health.CoreState.SUSPECT && !tester.failedSelfTest(core)) {
                    pool.clear(pool.core(core));
                }
            }
            reports.report(CoreRecord.Reason.RETIRED_TEST);
        }
    }

    private void diagnose(Core core, boolean passed, long nanos) {
        core.diagnosis.observe(passed, nanos);
        if (pool.diagnosed(core)) {
            TestHistory history = tester.of(core.index);
            history.awaitsOpinion = !passed && !history.failedSelfTest;
            if (!history.awaitsOpinion) {
                conclude(core);
            }
        }
    }

    private void conclude(Core core) {
        tester.of(core.index).owed = 0;
        reports.conclude(core);
        if (core.state() != Health.CoreState.SUSPECT) {
            tester.of(core.index).failedTask = null;
        }
    }

    /** Runs, on the present core, the law's tests and the test tasks that a core is due to pass next. */
    private boolean passesUsersCode(Core core) {
        TaskGuard task = borrowed;
        return (task == null || passesLawsTests(task.law, tester.of(core.index).passes)) && tester.passesTestTasks();
    }

    private boolean passesLawsTests(LawTests law, long round) {
        return tester.run(law.suite, law.knownAnswers, round) != CoreTest.Result.FAILED
                && (law.knownAnswers.contradicted || tester.run(law.failedJob, round) != CoreTest.Result.FAILED);
    }

    private @Nullable TaskGuard lawToTest(Core core) {
        return core.state() == Health.CoreState.SUSPECT ? tester.of(core.index).failedTask : null;
    }
}
