package dev.reprise.internal.health;

import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.lane.Mover;
import dev.reprise.internal.selftest.SelfTest;
import java.util.Arrays;

/** Runs the self-test on the present core, and keeps each core's results. The task's thread. */
public final class CoreTests {
    final Cost selfTestCost;

    private final SelfTest selfTest;
    private final Mover mover;
    private final TestHistory[] histories;
    private final TestHistory ofNoCore = new TestHistory();

    /** @param selfTestNanos a first estimate of one block */
    public CoreTests(SelfTest selfTest, long selfTestNanos, Mover mover) {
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
        boolean passed;
        do {
            passed = selfTest.passes(present().passes);
        } while (mover.mustRepeat());
        present().failedSelfTest = !passed;
        return passed;
    }

    /** Notes the result of the present core's tests, and returns it. */
    boolean passed(boolean passed) {
        TestHistory history = present();
        history.passes += passed ? 1 : 0;
        history.failedLatest = !passed;
        return passed;
    }

    private TestHistory present() {
        return mover.isAstray() ? ofNoCore : histories[mover.here()];
    }
}
