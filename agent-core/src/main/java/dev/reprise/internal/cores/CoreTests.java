package dev.reprise.internal.cores;

import dev.reprise.Task;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Runs the self-test on the present core, and keeps each core's results. One thread. */
public final class CoreTests {
    /** How many tasks share the thread's time. Any thread. */
    public final AtomicInteger tasks = new AtomicInteger();

    final CostEstimate selfTestCost;
    final ThreadMover mover;
    final UnverifiedJobs doubts;
    final UserTests userTests;

    private final Clock clock;

    private final List<TaskScreening> screenings = new ArrayList<>();
    private final SelfTest selfTest;

    private final TestHistory[] histories;
    private final TestHistory ofNoCore = new TestHistory();

    /** @param selfTestNanos a first estimate of one block */
    public CoreTests(
            SelfTest selfTest,
            long selfTestNanos,
            ThreadMover mover,
            Clock clock,
            UnverifiedJobs doubts,
            UserTests userTests) {
        this.clock = clock;
        this.userTests = userTests;

        this.doubts = doubts;
        this.selfTest = selfTest.copy();
        this.mover = mover;
        selfTestCost = new CostEstimate(selfTestNanos);
        histories = new TestHistory[mover.pool.size()];
        Arrays.setAll(histories, core -> new TestHistory());
    }

    /** Makes ready the screening of the agent's next task. */
    public void addScreening(Task<?> task, ScreeningPlan plan) {
        screenings.add(new TaskScreening(task, plan, this, clock));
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
    }

    /** Whether a core failed its latest self-test. */
    public boolean failedSelfTest(int core) {
        return histories[core].failedSelfTest;
    }

    TestHistory of(int core) {
        return histories[core];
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
        boolean passed;
        do {
            passed = (unit == null || selfTest.passes(unit, due.failedRound)) && selfTest.passes(due.passes);
        } while (mover.mustRepeat());
        note(passed, unit, due.failedRound);
        return passed;
    }

    /** Whether the present core gets one block right on each of these units. */
    boolean passesUnits(UnitTest[] units, long round) {
        int right;
        do {
            right = 0;
            while (right < units.length && selfTest.passes(units[right], round)) {
                right++;
            }
        } while (mover.mustRepeat());
        if (right < units.length) {
            note(passed(false), units[right], round);
        }
        return right == units.length;
    }

    /** The present core, or -1 if the thread is on no known one. */
    int core() {
        return mover.isAstray() ? -1 : mover.here();
    }

    /** Notes the result of the present core's tests, and returns it. */
    boolean passed(boolean passed) {
        TestHistory history = present();
        history.passes += passed ? 1 : 0;

        if (passed && !mover.isAstray()) {
            doubts.passedTest(mover.here());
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
