package dev.reprise.internal.health;

import dev.reprise.internal.lane.Clock;
import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.UnitTest;

/**
 * The part of a task's guard that looks for rare faults, on the units that its law uses. A fault that spoils both runs alike was there by
 * the end of the first, so tests after that count in full. Those in idle time before the job count as far as {@link Exposure} says.
 */
final class TaskScreening {
    /** What came of the passes that a job owed. */
    enum Result {
        PASSED,
        FAILED,
        /** Those that fitted passed. */
        CUT_SHORT
    }

    // In place of a core: no test counts yet, or they ran on several.
    private static final int NONE = -1;
    private static final int SEVERAL = -2;

    private final UnitTest[] unitTests;
    private final long periodNanos;
    private final Clock clock;
    private final Cost passCost;
    private final Exposure exposure;

    /** Picks the next operands. A pass that failed is repeated, on whichever core comes next, and however little time there is. */
    private long round;

    private boolean repeating;
    private int testedCore = NONE;

    /** The job whose first run has ended, and which waits for its second; or -1. */
    private long waitingJob = -1;

    TaskScreening(ScreeningPlan plan, double activation, long periodNanos, Clock clock) {
        this.periodNanos = periodNanos;
        this.clock = clock;
        unitTests = plan.tests().toArray(new UnitTest[0]);
        passCost = new Cost(plan.passNanos());
        exposure = new Exposure(ScreeningPlan.missedByPass(activation), ScreeningPlan.passesFor(activation));
    }

    /** The host has the thread between a job's runs, and may lend time. */
    void awaitSecondRun(long job) {
        exposure.extendTo(clock.now());
        waitingJob = job;
    }

    /**
     * Spends idle time on the next job's passes, where that is worth it. False if the present core fails one.
     *
     * <p>Between a job's runs it always is. Before a job it is once the exposure is longer than the wait that is left.
     */
    boolean passesAhead(CoreTests tests, long until) {
        long now = clock.now();
        if (waitingJob < 0) {
            exposure.extendTo(now);
        }
        boolean worthIt = waitingJob >= 0 || exposure.nanos() > (double) (exposure.since() + periodNanos - now);
        for (int owed = worthIt ? exposure.passesOwed() : 0; owed > 0 && fits(now, until); owed--) {
            now = pass(tests, now);
            int core = tests.core();
            if (repeating || core < 0) {
                forgetTests();
                return core < 0;
            }
            exposure.passed();
            testedCore = testedCore == NONE || testedCore == core ? core : SEVERAL;
            if (waitingJob < 0) {
                exposure.extendTo(now);
            }
        }
        return true;
    }

    /**
     * Runs what a job still owes after its runs, as far as that ends in time. One that is late anyway gets half a period.
     *
     * @param reserveNanos what to leave before the deadline
     * @param alone whether the job rests on the present core alone, so that tests of another say nothing
     */
    Result within(CoreTests tests, long deadline, long reserveNanos, long job, boolean alone) {
        long now = clock.now();
        if (job != waitingJob) {
            exposure.extendTo(now);
        }
        if (alone && testedCore != tests.core()) {
            forgetTests();
        }
        int owed = exposure.passesOwed();
        exposure.restart();
        testedCore = NONE;
        waitingJob = -1;
        long until = now > deadline ? now + periodNanos / 2 : deadline - reserveNanos;
        for (; owed > 0; owed--) {
            if (!repeating && !fits(now, until)) {
                return Result.CUT_SHORT;
            }
            now = pass(tests, now);
            if (repeating) {
                return Result.FAILED;
            }
        }
        return Result.PASSED;
    }

    /** The passes so far count for nothing. */
    void forgetTests() {
        exposure.forgetTests();
        testedCore = NONE;
    }

    /** Leaves the time of a second pass to spare, for what follows. */
    private boolean fits(long now, long until) {
        if (2 * passCost.nanos() <= until - now) {
            return true;
        }
        passCost.relax();
        return false;
    }

    /** Runs a pass that begins at this time, and returns when it ended. */
    private long pass(CoreTests tests, long start) {
        repeating = !tests.passesUnits(unitTests, round);
        long now = clock.now();
        if (!repeating) {
            round++;
            passCost.observe(now - start);
        }
        return now;
    }
}
