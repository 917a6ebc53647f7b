package dev.reprise.internal.cores;

import dev.reprise.Task;
import dev.reprise.internal.selftest.ScreeningPlan;

/**
 * The part of a task's guard that looks for rare faults, on the units that its law uses. Each thread has its own for each task. A fault that spoils both
 * runs alike was there by the end of the first, so tests after that count in full. Those in idle time before the job count as far as {@link FaultExposure} says.
 */
final class TaskScreening {
    /** In place of a time by which to stop. */
    static final long WHOLE = Long.MAX_VALUE;

    // In place of a core: no test counts yet, or they ran on several.
    private static final int NONE = -1;
    private static final int SEVERAL = -2;

    private final CoreTester tester;
    private final ScreeningPass pass;
    private final long periodNanos;
    private final Clock clock;
    private final CostEstimate passCost;
    private final FaultExposure exposure;

    /** Picks the next operands. A pass that failed is repeated, on whichever core comes next, and however little time there is. */
    private long round;

    private boolean repeating;
    private int testedCore = NONE;
    private int passed;

    /** The job whose first run has ended, and which waits for its second; or -1. */
    private long waitingJob = -1;

    TaskScreening(Task<?> task, ScreeningPlan plan, ScreeningPass pass, CoreTester tester, Clock clock) {
        this.tester = tester;
        this.clock = clock;
        double activation = task.guardActivation().orElse(ScreeningPlan.USUAL_ACTIVATION);
        periodNanos = task.period().toNanos();
        this.pass = pass;
        passCost = new CostEstimate(plan.passNanos());
        exposure = new FaultExposure(ScreeningPlan.missedByPass(activation), ScreeningPlan.passesFor(activation));
    }

    long passNanos() {
        return passCost.nanos();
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
    boolean passesAhead(long until) {
        long now = clock.now();
        if (waitingJob < 0) {
            exposure.extendTo(now);
        }
        boolean worthIt = waitingJob >= 0 || exposure.nanos() > (double) (exposure.since() + periodNanos - now);
        for (int owed = worthIt ? exposure.passesOwed() : 0; owed > 0 && fits(now, until); owed--) {
            now = pass(now);
            int core = tester.core();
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
     * Closes the account of a job whose first run has ended, and returns the passes that it still owes for its guard-activation.
     *
     * @param alone whether the job rests on the present core alone, so that tests of another say nothing
     */
    int settle(long job, boolean alone) {
        if (job != waitingJob) {
            exposure.extendTo(clock.now());
        }
        if (alone && testedCore != tester.core()) {
            forgetTests();
        }
        int owed = exposure.passesOwed();
        exposure.restart();
        testedCore = NONE;
        waitingJob = -1;
        return owed;
    }

    /** Runs so many passes, or as many as end by a time. False if the present core fails one. */
    boolean passes(int count, long until) {
        long now = clock.now();

        for (passed = 0; repeating || (passed < count && (until == WHOLE || fits(now, until))); passed++) {
            now = pass(now);
            if (repeating) {
                return false;
            }
        }
        if (count == 0) {
            passCost.relax();
        }
        return true;
    }

    /** How many the last call of {@link #passes} got through. */
    int passed() {
        return passed;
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
    private long pass(long start) {
        repeating = !tester.passes(pass, round);
        long now = clock.now();
        if (!repeating) {
            round++;
            passCost.observe(now - start);
        }
        return now;
    }
}
