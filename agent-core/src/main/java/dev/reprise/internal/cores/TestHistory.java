package dev.reprise.internal.cores;

import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import org.jspecify.annotations.Nullable;

/** What one core's tests have shown, and what it is owed. Each thread has its own. */
final class TestHistory {
    /** A block of the self-test, after any block of a screening that this core has failed. */
    final CoreTest selfTest;

    /**
     * How many tests it has passed. That picks the next operands, so a test that failed is repeated until it passes, and a fault that
     * only those operands activate cannot slip by on the next ones.
     */
    long passes;

    /** Whether it failed its latest self-test, which no change to the user's code can make it do. */
    boolean failedSelfTest;

    /** The block of a screening that it failed, which its self-test repeats until it passes. */
    @Nullable
    UnitTest failedUnit;

    long failedRound;

    /** The rounds of tests that it is due. */
    int owed;

    /** Whether those rounds follow an error. */
    boolean owedForError;

    /** From when this thread may diagnose it, if another thread suspected it. */
    long diagnoseFrom;

    /** The guard of the task in which it erred. */
    @Nullable
    TaskGuard failedTask;

    /** Whether its diagnosis waits for another core to try the same tests. */
    boolean awaitsOpinion;

    /** The reload of that task's code, from {@link CodeRepair#suspect}, after which it was last diagnosed again. */
    long afterReload;

    /** How often in a row its next round has not fitted, and since when. */
    int refusals;

    long refusedSince;

    TestHistory(SelfTest blocks) {
        selfTest = round -> CoreTest.Result.of(
                (failedUnit == null || blocks.passes(failedUnit, failedRound)) && blocks.passes(round));
    }
}
