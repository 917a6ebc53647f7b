package dev.reprise.internal.health;

import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.lane.Mover;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs the self-test on the present core, and keeps each core's results. One thread. */
public final class CoreTests {
    final Cost selfTestCost;
    final Mover mover;
    final Doubts doubts;

    private final SelfTest selfTest;

    private final TestHistory[] histories;
    private final TestHistory ofNoCore = new TestHistory();

    /** @param selfTestNanos a first estimate of one block */
    public CoreTests(SelfTest selfTest, long selfTestNanos, Mover mover, Doubts doubts) {
        this.doubts = doubts;
        this.selfTest = selfTest.copy();
        this.mover = mover;
        selfTestCost = new Cost(selfTestNanos);
        histories = new TestHistory[mover.pool.size()];
        Arrays.setAll(histories, core -> new TestHistory());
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
        return passesSelfTestOf(present());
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
        history.failedLatest = !passed;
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
