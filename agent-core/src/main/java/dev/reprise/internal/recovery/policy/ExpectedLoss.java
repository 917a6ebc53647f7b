package dev.reprise.internal.recovery.policy;

/**
 * The expected time to finish a job, as a function of the retry period. Reused, so that it allocates nothing. It uses
 * {@link StrictMath} and {@link Rough}, because replay must repeat its decisions on any machine.
 */
public abstract class ExpectedLoss {
    private static final int MOST_ITERATIONS = 100;
    private static final double TOLERANCE = 1e-5;

    ExpectedLoss() {}

    /**
     * States the problem.
     *
     * @param remaining the work left if retry succeeds
     * @param restart the work left if it fails
     * @param setup the cost of switching to the spare
     */
    public abstract ExpectedLoss given(double[] rates, double remaining, double restart, double setup);

    /** The loss with this period. */
    public abstract double at(double period);

    /** The period with the least loss: finite, and 0 if retry does not pay. */
    public abstract double bestPeriod();

    /** The better of the two whole numbers of attempts beside the best period, as a period. */
    public final double bestPeriod(double attempt) {
        double best = bestPeriod();
        double fewer = Math.floor(best / attempt) * attempt;
        return best == 0 || at(fewer) <= at(fewer + attempt) ? fewer : fewer + attempt;
    }

    /**
     * The loss charges for all the time until a fault ends. But the attempt during which it ends had begun already, and is paid for whatever
     * is decided next. This is the mean time from that attempt's start to the fault's end.
     */
    public static double hiddenWait(double clearingRate, double attempt) {
        double x = clearingRate * attempt;
        return x < 1e-4 ? attempt / 2 : 1 / clearingRate - attempt * StrictMath.exp(-x) / rise(x);
    }

    /**
     * The logarithm of the slope's negative terms over its positive ones, so it is positive while the loss falls. It is
     * nearly straight where the slope itself spans many orders of magnitude.
     */
    abstract double descent(double period);

    /** The minimum between a period where the loss falls and a longer one where it rises, by the Illinois method. */
    final double settle(double falling, double descentThere, double rising, double descentAtEnd) {
        double low = falling;
        double high = rising;
        double atLow = descentThere;
        double atHigh = descentAtEnd;
        double period = high;
        int side = 0;
        for (int i = 0; i < MOST_ITERATIONS && high - low > TOLERANCE * high; i++) {
            period = (low * atHigh - high * atLow) / (atHigh - atLow);
            if (!(period > low && period < high)) {
                period = (low + high) / 2;
            }
            double descent = descent(period);
            if (Math.abs(descent) < TOLERANCE) {
                break;
            } else if (descent > 0) {
                low = period;
                atLow = descent;
                atHigh /= side > 0 ? 2 : 1;
                side = 1;
            } else {
                high = period;
                atHigh = descent;
                atLow /= side < 0 ? 2 : 1;
                side = -1;
            }
        }
        return period;
    }

    /** 1 - exp(-x), without losing a small x. */
    static double rise(double x) {
        return x < 1e-4 ? x * (1 - x / 2 * (1 - x / 3)) : 1 - StrictMath.exp(-x);
    }
}
