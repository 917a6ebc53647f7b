package dev.reprise.internal.recovery.policy;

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
    private boolean pullsFade;

    /** The chance that a retry fails, as of the last {@link #at}. */
    private double failure;

    /** The slope never falls below this but for the two pulls. With no work left it is 0, and the loss only flattens. */
    private double floor;

    private double best;
    private double least;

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
        failure = active + q * struck;
        return (r + ks) * failure + kr * q * (2 - struck) / 2;
    }

    @Override
    public double bestPeriod() {
        if (remaining >= threshold) {
            return 0;
        }
        floor = Math.max(rise(remaining * p), 1e-40);
        best = 0;
        least = ks;
        double late = lateStart();
        scan(late, Double.POSITIVE_INFINITY);
        // Both q and u grow with r, so no earlier period has less than this loss. Mostly that settles it.
        if (late > 0 && at(late) - late * failure < least) {
            scan(0, late);
        }
        return best;
    }

    /** A guess at a period a little short of the last minimum. A bad one costs time, and changes no result. */
    private double lateStart() {
        return Math.max(lateStart(ia, ks - kr), lateStart(ta, (ks - kr / 2) * remaining * t));
    }

    /** For one time scale, and what the loss gains as that runs out. */
    private double lateStart(double rate, double gain) {
        double constants = Rough.log(Math.max(2, gain * rate / floor));
        return Math.max(0, constants - Rough.log(constants) - 1) / rate;
    }

    /** Looks for a minimum below the least so far, from one period until it has passed another. */
    private void scan(double from, double to) {
        double r = from;
        double descent = descent(r);
        for (int i = 0; i < MOST_STEPS && r < to; i++) {
            boolean transientLive = transientPull > floor / 4 || ta * (r + ks) < 1;
            boolean intermittentLive = intermittentPull > floor / 4 || ia * (r + ks) < 1;
            if (descent <= 0 && (spent() || !(transientLive || intermittentLive) || (r + ks) * floor >= least)) {
                return;
            }
            // The descent changes by at most about 1 + hazard in a time constant, so far from 0 it cannot cross soon.
            double stride = Math.max(STEP, Math.min(MOST_STRIDE, Math.abs(descent) / (1 + hazard) + STEP / 2));
            // Nor can the transient term make it cross while it is a small part of the slope.
            boolean transientShows =
                    transientLive && transientPull * Math.max(1, 1 / (ta * (r + ks))) > NEGLIGIBLE * rising;
            double next = r + stride / Math.max(transientShows ? ta : 0, intermittentLive ? ia : Math.min(ta, ia));
            double nextDescent = descent(next);
            if (descent > 0 && nextDescent <= 0) {
                boolean last = spent();
                consider(settle(r, descent, next, nextDescent));
                if (last) {
                    return;
                }
                nextDescent = descent(next);
            }
            r = next;
            descent = nextDescent;
            if (descent > 0 && intermittentPull + transientPull < floor) {
                break;
            }
        }
        consider(r);
    }

    /** Whether the loss can never fall again after the period of the last {@link #descent}. */
    private boolean spent() {
        return pullsFade && intermittentPull + transientPull < floor;
    }

    private void consider(double period) {
        double loss = at(period);
        best = loss < least ? period : best;
        least = Math.min(loss, least);
    }

    @Override
    double descent(double r) {
        double active = Rough.decay(ia * r);
        double lingering = Rough.decay(ta * r);
        double q = 1 - active;
        hazard = remaining * (p + t * lingering + ib * active);
        double u = Rough.decay(hazard);
        double struck = hazard < 1e-4 ? rise(hazard) : 1 - u;
        double dq = ia * active;
        transientPull = (r + ks) * remaining * t * ta * lingering;
        intermittentPull = (r + ks) * dq * (1 + remaining * ib);
        pullsFade = Math.min(ta, ia) * (r + ks) >= 1;
        double du = u * remaining * (t * ta * lingering + ib * dq);
        double down = (r + ks) * (dq * u + q * du);
        rising = active + q * struck + kr / 2 * (dq * (1 + u) + q * du);
        return Rough.log(Math.max(down / rising, Double.MIN_NORMAL));
    }
}
