package dev.reprise.internal.retry;

/**
 * The loss when an intermittent fault recurs, from Lin and Shin, "An Optimal Retry Policy Based on Fault
 * Classification".
 *
 * <pre>
 * q = 1 - exp(-ia r)    u = exp(-R (p + t exp(-ta r) + ib exp(-ia r)))
 * L(r) = (r + KS)(1 - q u) + KR q (1 + u) / 2</pre>
 *
 * The paper prints t for ta in u. The loss can have a minimum on each of its two time scales, so both are scanned.
 */
public final class RecurrenceLoss extends ExpectedLoss {
    /** The scan's step, in time constants. Nothing in the loss is narrower than about one. */
    private static final double STEP = 0.5;

    private static final double MOST_STRIDE = 8;
    private static final double NEGLIGIBLE = 1e-3;
    private static final int MOST_STEPS = 600;

    private double p;
    private double t;
    private double ta;
    private double ia;
    private double ib;
    private double remaining;
    private double kr;
    private double ks;
    private double threshold;

    /** How hard each time scale could still pull the slope down, as of the last {@link #descent}. */
    private double transientPull;

    private double intermittentPull;
    private double hazard;
    private double rising;

    @Override
    public ExpectedLoss given(double[] rates, double remaining, double restart, double setup) {
        p = Rate.PERMANENT.of(rates);
        t = Rate.TRANSIENT.of(rates);
        ta = Rate.TRANSIENT_ACTIVE.of(rates);
        ia = Rate.INTERMITTENT_ACTIVE.of(rates);
        ib = Rate.INTERMITTENT_BENIGN.of(rates);
        this.remaining = remaining;
        double stretch = 1 + ib / ia + t / ta;
        kr = remaining * stretch;
        ks = restart * (1 + t / ta) + setup;
        threshold = ks / stretch;
        return this;
    }

    /** The remaining work from which retry no longer pays. */
    public double threshold() {
        return threshold;
    }

    @Override
    public double at(double r) {
        double q = rise(ia * r);
        double active = StrictMath.exp(-ia * r);
        double struck = rise(remaining * (p + t * StrictMath.exp(-ta * r) + ib * active));
        return (r + ks) * (active + q * struck) + kr * q * (2 - struck) / 2;
    }

    @Override
    public double bestPeriod() {
        if (remaining >= threshold) {
            return 0;
        }
        // The slope never falls below this but for the two pulls. With no work left it is 0, and the loss only
        // flattens.
        double floor = Math.max(rise(remaining * p), 1e-40);
        double best = 0;
        double least = ks;
        double r = 0;
        double descent = descent(0);
        for (int i = 0; i < MOST_STEPS; i++) {
            boolean transientLive = transientPull > floor / 4 || ta * (r + ks) < 1;
            boolean intermittentLive = intermittentPull > floor / 4 || ia * (r + ks) < 1;
            if (descent <= 0 && (!(transientLive || intermittentLive) || (r + ks) * floor >= least)) {
                return best;
            }
            // The descent changes by at most about 1 + hazard in a time constant, so far from 0 it cannot cross soon.
            double stride = Math.max(STEP, Math.min(MOST_STRIDE, Math.abs(descent) / (1 + hazard)));
            // Nor can the transient term make it cross while it is a small part of the slope.
            boolean transientShows =
                    transientLive && transientPull * Math.max(1, 1 / (ta * (r + ks))) > NEGLIGIBLE * rising;
            double next = r + stride / Math.max(transientShows ? ta : 0, intermittentLive ? ia : Math.min(ta, ia));
            double nextDescent = descent(next);
            if (descent > 0 && nextDescent <= 0) {
                double minimum = settle(r, descent, next, nextDescent);
                double loss = at(minimum);
                best = loss < least ? minimum : best;
                least = Math.min(loss, least);
                nextDescent = descent(next);
            }
            r = next;
            descent = nextDescent;
            if (descent > 0 && intermittentPull + transientPull < floor) {
                break;
            }
        }
        return at(r) < least ? r : best;
    }

    @Override
    double descent(double r) {
        double active = StrictMath.exp(-ia * r);
        double lingering = StrictMath.exp(-ta * r);
        double q = 1 - active;
        hazard = remaining * (p + t * lingering + ib * active);
        double struck = rise(hazard);
        double u = hazard < 1 ? 1 - struck : StrictMath.exp(-hazard);
        double dq = ia * active;
        transientPull = (r + ks) * remaining * t * ta * lingering;
        intermittentPull = (r + ks) * dq * (1 + remaining * ib);
        double du = u * remaining * (t * ta * lingering + ib * dq);
        double down = (r + ks) * (dq * u + q * du);
        rising = active + q * struck + kr / 2 * (dq * (1 + u) + q * du);
        return StrictMath.log(Math.max(down / rising, Double.MIN_NORMAL));
    }
}
