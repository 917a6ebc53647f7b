package dev.reprise.internal.cores;

import dev.reprise.Task;
import dev.reprise.internal.journal.Recorder;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Runs every {@link CoreTest} for one thread, and keeps each core's results. It alone decides that a test fails everywhere. */
public final class CoreTester {
    /** How many tasks share the thread's time. Any thread. */
    public final AtomicInteger tasks = new AtomicInteger();

    final CostEstimate selfTestCost;
    final GuardShare guardShare;
    final ThreadMover mover;
    final UnverifiedJobs unverified;
    final TestTasks testTasks;

    private final Clock clock;
    private final Recorder recorder;

    private final List<TaskScreening> screenings = new ArrayList<>();
    private final SelfTest selfTest;

    private final TestHistory[] histories;
    private final TestHistory ofNoCore;
    private int contradictions;

    /** @param selfTestNanos a first estimate of one block */
    public CoreTester(
            SelfTest selfTest,
            long selfTestNanos,
            GuardShare guardShare,
            ThreadMover mover,
            Clock clock,
            UnverifiedJobs unverified,
            TestTasks testTasks,
            Recorder recorder) {
        this.clock = clock;
        this.testTasks = testTasks;
        this.recorder = recorder;
        this.guardShare = guardShare;
        this.unverified = unverified;
        this.selfTest = selfTest.copy();
        ofNoCore = new TestHistory(this.selfTest);
        this.mover = mover;
        selfTestCost = new CostEstimate(selfTestNanos);
        histories = new TestHistory[mover.pool.size()];
        Arrays.setAll(histories, core -> new TestHistory(this.selfTest));
    }

    /** Makes ready the screening of the agent's next task. */
    public void addScreening(Task<?> task, ScreeningPlan plan) {
        screenings.add(new TaskScreening(task, plan, new ScreeningPass(selfTest, plan), this, clock));
    }

    /** The thread has taken a task from another, so what it had screened for that task counts no more. */
    public void adopt(int task) {
        screenings.get(task).forgetTests();
    }

    TaskScreening screeningOf(int task) {
        return screenings.get(task);
    }

    /** A worker's core has failed a block of a screening. Every core's next self-test repeats it, since they may share the fault. */
    void failedElsewhere(int core, UnitTest unit, long round) {
        for (TestHistory history : histories) {
            history.failedUnit = unit;
            history.failedRound = round;
        }
        histories[core].failedSelfTest = true;
        mover.pool.outvotes.endStreak(core);
    }

    /** Whether a core failed its latest self-test. */
    public boolean failedSelfTest(int core) {
        return histories[core].failedSelfTest;
    }

    TestHistory of(int core) {
        return histories[core];
    }

    /** Runs a test until the thread is known to have been on the present core throughout, or that core has left the pool. */
    CoreTest.Result run(CoreTest test, long round) {
        CoreTest.Result result;
        do {
            result = test.run(round);
        } while (mover.mustRepeat());
        return result;
    }

    /**
     * The same for one of a suite's tests. A round that has failed is repeated until it passes, on whichever core comes next. If that fails it alike, the user's code or
     * something that it reads has changed, or the cores share a fault. The test then counts against neither.
     */
    CoreTest.Result run(TestSuite suite, TestSuite.Case which, long nextRound) {
        if (which.contradicted) {
            return CoreTest.Result.PASSED;
        }
        long round = which.failedOn == TestSuite.NO_CORE ? nextRound : which.failedRound;
        CoreTest.Result result = run(which.test, round);
        int core = core();
        if (core < 0 || result == CoreTest.Result.NOT_RUN) {
            return result;
        } else if (result == CoreTest.Result.PASSED) {
            which.failedOn = TestSuite.NO_CORE;
        } else if (which.failedOn != TestSuite.NO_CORE
                && which.failedOn != core
                && which.symptom == which.test.symptom()) {
            contradict(suite, which);
            return CoreTest.Result.PASSED;
        } else {
            which.failedOn = core;
            which.failedRound = round;
            which.symptom = which.test.symptom();
            if (suite.independent && mover.pool.bestBeside(core) < 0) {
                suite.veto();
            }
        }
        return result;
    }

    /** Takes it that one of a suite's tests fails on every core. The caller holds the suite. */
    void contradict(TestSuite suite, TestSuite.Case which) {
        suite.contradict(which);
        contradictions++;
        recorder.notice(suite.task, suite.notice, clock.now(), -1, which.name);
    }

    /** Whether the present core fails none of the user's test tasks, which the caller holds. */
    boolean passesTestTasks() {
        for (TestSuite.Case each : testTasks.suite.cases) {
            if (run(testTasks.suite, each, 0) == CoreTest.Result.FAILED) {
                return false;
            }
        }
        return true;
    }

    /** How often this thread has found that a test fails on every core. */
    int contradictions() {
        return contradictions;
    }

    /** Whether the present core gets its next block of the self-test right. */
    boolean passesSelfTest() {
        long start = clock.now();
        boolean passed = passesSelfTestOf(present());
        selfTestCost.observe(clock.now() - start);
        return passed;
    }

    /** The same with the blocks that some core is due. */
    boolean passesSelfTestOf(TestHistory due) {
        UnitTest unit = due.failedUnit;
        boolean passed = run(due.selfTest, due.passes) == CoreTest.Result.PASSED;
        note(passed, unit, due.failedRound);
        return passed;
    }

    /** Whether the present core gets one pass of a screening right. */
    boolean passes(ScreeningPass pass, long round) {
        boolean passed = run(pass, round) == CoreTest.Result.PASSED;
        if (!passed) {
            note(false, pass.failedUnit(), round);
        }
        return passed;
    }

    /** The present core, or -1 if the thread is on no known one. */
    int core() {
        return mover.isAstray() ? -1 : mover.here();
    }

    /** Notes the result of the present core's tests, and returns it. */
    boolean passed(boolean passed) {
        TestHistory history = present();
        history.passes += passed ? 1 : 0;
        if (!passed && !mover.isAstray()) {
            mover.pool.outvotes.endStreak(mover.here());
        }

        if (passed && !mover.isAstray()) {
            unverified.passedTest(mover.here());
        }
        return passed;
    }

    private void note(boolean passed, @Nullable UnitTest unit, long round) {
        TestHistory history = present();
        history.failedSelfTest = !passed;
        history.failedUnit = passed ? null : unit;
        history.failedRound = round;
    }

    private TestHistory present() {
        return mover.isAstray() ? ofNoCore : histories[mover.here()];
    }
}
