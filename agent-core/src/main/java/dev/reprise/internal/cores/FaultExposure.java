package dev.reprise.internal.cores;

import dev.reprise.internal.selftest.ScreeningPlan;

/**
 * The chance that a lasting fault is there and has not been found, if one began at any time since the last job was screened. Time adds to
 * it, and each pass of tests takes a share away. So a pass just before a job is worth nearly as much as one within it, and an early one little.
 */
final class FaultExposure {
    private final double missedByPass;
    private final int mostPasses;
    private long since;
    private long until;

    /** The time from {@link #since} to {@link #until}, each moment weighed by the chance that the tests after it have missed a fault. */
    private double nanos;

    private boolean tested;

    FaultExposure(double missedByPass, int mostPasses) {
        this.missedByPass = missedByPass;
        this.mostPasses = mostPasses;
    }

    void extendTo(long time) {
        nanos += (double) Math.max(0, time - until);
        until = Math.max(until, time);
    }

    void passed() {
        nanos *= missedByPass;
        tested = true;
    }

    /** The tests so far count for nothing. */
    void forgetTests() {
        nanos = (double) (until - since);
        tested = false;
    }

    /** A job has been screened, for the faults that began so far. */
    void restart() {
        since = until;
        forgetTests();
    }

    long since() {
        return since;
    }

    double nanos() {
        return nanos;
    }

    /** How many more passes leave no more than {@link ScreeningPlan#MISSED}. */
    int passesOwed() {
        if (!tested || until == since) {
            return mostPasses;
        }
        int passes = 0;
        double allowed = ScreeningPlan.MISSED * (double) (until - since);
        for (double left = nanos; left > allowed && passes < mostPasses; left *= missedByPass) {
            passes++;
        }
        return passes;
    }
}
