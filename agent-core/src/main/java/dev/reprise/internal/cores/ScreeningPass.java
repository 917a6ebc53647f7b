package dev.reprise.internal.cores;

import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;

/** One block on each of the units that a law uses. */
final class ScreeningPass implements CoreTest {
    private final SelfTest selfTest;
    private final UnitTest[] units;
    private int failed;

    ScreeningPass(SelfTest selfTest, ScreeningPlan plan) {
        this.selfTest = selfTest;
        units = plan.tests().toArray(new UnitTest[0]);
    }

    @Override
    public Result run(long round) {
        for (int unit = 0; unit < units.length; unit++) {
            if (!selfTest.passes(units[unit], round)) {
                failed = unit;
                return Result.FAILED;
            }
        }
        return Result.PASSED;
    }

    /** After a pass has failed. */
    UnitTest failedUnit() {
        return units[failed];
    }
}
