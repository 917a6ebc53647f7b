package dev.reprise.internal.recovery.policy;

/**
 * The loss where a retry that fails ends in the fail-safe. It is Lin and Shin's loss for a fault of unknown type, with the fail-safe's
 * cost C in place of the restart's, and with one change: a fault's length is averaged over the whole Gamma posterior of its rate, where
 * they take the mode. The period lies far out in the tail, about which a mean from a few faults says little.
 *
 * <pre>
 * S(r)  = pp + pt (1 + ta r / n)^-(n+1) + pi (1 + ia r / m)^-(m+1)      the fault is still active; n and m count the phases seen
 * L'(r) = S(r) + (C - R) S'(r)</pre>
 *
 * The longer a fault has lasted, the less likely it is to end in the next moment, so the slope changes sign at most once.
 */
public final class FailSafeLoss extends ExpectedLoss {
    /** A period grows by this factor until it has passed the minimum. */
    private static final double STRIDE = 4;

    private static final int MOST_STRIDES = 64;

    private final Passing transients = new Passing();
    private final Passing intermittents = new Passing();
    private boolean recurrence;
    private double pp;
    private double cost;
    private double gain;

    /** One type of fault that ends by itself. */
    private static final class Passing {
        double share;
        double rate;
        double seen = 1;

        /** The chance that a fault is of this type, and still active. */
        double active(double r) {
            return share * Rough.decay((seen + 1) * Rough.log(1 + rate * r / seen));
        }

        double hazard(double r) {
            return (seen + 1) * rate / (seen + rate * r);
        }

        /** The integral of {@link #active}. */
        double waited(double r) {
            return share / rate * rise(seen * StrictMath.log1p(rate * r / seen));
        }
    }

    /**
     * States what is known of the fault, before {@link #given}.
     *
     * @param estimator where the rates come from
     * @param recurs whether the error more likely repeats an intermittent fault than not
     */
    public FailSafeLoss knowing(Estimator estimator, boolean recurs) {
        // A prior's mean is taken to be worth one fault at least, or it would say nothing of the first.
        transients.seen = Math.max(1, estimator.observations(Rate.TRANSIENT_ACTIVE));
        intermittents.seen = Math.max(1, estimator.observations(Rate.INTERMITTENT_ACTIVE));
        recurrence = recurs;
        return this;
    }

    /** The fail-safe costs {@code restart} and {@code setup} together. */
    @Override
    public ExpectedLoss given(double[] rates, double remaining, double restart, double setup) {
        double returning = recurrence ? Rate.INTERMITTENT_BENIGN.of(rates) : 0;
        double all = Rate.ofAnyFault(rates) + returning;
        pp = Rate.PERMANENT.of(rates) / all;
        transients.share = Rate.TRANSIENT.of(rates) / all;
        transients.rate = Rate.TRANSIENT_ACTIVE.of(rates);
        intermittents.share = (Rate.INTERMITTENT.of(rates) + returning) / all;
        intermittents.rate = Rate.INTERMITTENT_ACTIVE.of(rates);
        cost = restart + setup;
        gain = cost - remaining;
        return this;
    }

    @Override
    public double at(double r) {
        double ended = 1 - pp - transients.active(r) - intermittents.active(r);
        return cost - gain * ended + pp * r + transients.waited(r) + intermittents.waited(r);
    }

    @Override
    public double bestPeriod() {
        double falling = 0;
        double descent = gain > 0 ? descent(0) : 0;
        double next = STRIDE / Math.max(transients.rate, intermittents.rate);
        for (int i = 0; i < MOST_STRIDES && descent > 0; i++) {
            double nextDescent = descent(next);
            if (nextDescent <= 0) {
                return settle(falling, descent, next, nextDescent);
            }
            falling = next;
            descent = nextDescent;
            next *= STRIDE;
        }
        return falling;
    }

    @Override
    double descent(double r) {
        double transientActive = transients.active(r);
        double intermittentActive = intermittents.active(r);
        double ending = transientActive * transients.hazard(r) + intermittentActive * intermittents.hazard(r);
        return Rough.log(Math.max(gain * ending / (pp + transientActive + intermittentActive), Double.MIN_NORMAL));
    }
}
