package dev.reprise.internal.cores;

import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import java.util.function.BooleanSupplier;

/** One block on each of the units that a law uses. */
public final class ScreeningPass implements CoreTest {

    private final SelfTest selfTest;
    private final UnitTest[] units;
    private int failed;

    public ScreeningPass(SelfTest selfTest, ScreeningPlan plan) {
        this.selfTest = selfTest;
        units = plan.tests().toArray(new UnitTest[0]);
    }

    @Override
    public Result run(long round) {
        return run(round, () -> false);
    }

    /** The same, unless the thread is wanted for something else between two blocks. */
    public Result run(long round, BooleanSupplier wanted) {
        for (int unit = 0; unit < units.length; unit++) {
            if (wanted.getAsBoolean()) {
                return Result.NOT_RUN;
            } else if (!selfTest.passes(units[unit], round)) {
                failed = unit;
                return Result.FAILED;
            }
        }
        return Result.PASSED;
    }

    public boolean isEmpty() {
        return units.length == 0;
    }

    /** After a pass has failed. */
    public UnitTest failedUnit() {
        return units[failed];
    }
}
