package dev.reprise.kernel.plan;

import java.util.function.LongPredicate;

/** Finds where a test stops holding. */
final class Bisection {
    private Bisection() {}

    /**
     * A number for which the test holds, next to one for which it does not. Neither end is tried, and either may be the larger.
     *
     * @param holds one for which it is known to hold
     * @param fails one for which it is known not to
     */
    static long lastThatHolds(long holds, long fails, LongPredicate test) {
        long good = holds;
        long bad = fails;
        while (Math.abs(bad - good) > 1) {
            long middle = (good + bad) / 2;
            if (test.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }
}
