package dev.reprise.internal.recovery.policy;

/**
 * A Gamma posterior for each rate, as events and exposure; the estimate is its mode. Observations fade and the prior
 * does not, so the estimates drift back to it, and follow a part as it ages.
 */
public final class Estimator {
    /** The length of {@link #save}. */
    public static final int WORDS = 2 * Rate.COUNT;

    /** Once a second. It stands in for a rate that a flipped bit has made no number. A rate sets only how long to retry. */
    private static final double LOST_RATE = 1e-9;

    private final Prior prior;
    private final double[] events = new double[Rate.COUNT];
    private final double[] exposure = new double[Rate.COUNT];

    public Estimator(Prior prior) {
        this.prior = prior;
    }

    /** Adds running time, which is exposure for the three arrival rates. */
    public void advance(double time) {
        double lifetime = prior.halfLife() / Rough.LN_2;
        double faded = ExpectedLoss.rise(time / lifetime);
        double added = faded == 0 ? time : faded * lifetime;
        for (int i = 0; i < Rate.COUNT; i++) {
            events[i] -= events[i] * faded;
            exposure[i] += (i <= Rate.INTERMITTENT.ordinal() ? added : 0) - exposure[i] * faded;
        }
    }

    /** Counts a classified fault. */
    void arrived(Rate type) {
        events[type.ordinal()]++;
    }

    /** Adds an active or benign phase. One whose end was not seen adds its length and no event. */
    void lasted(Rate phase, double length, boolean endSeen) {
        exposure[phase.ordinal()] += Math.max(length, 0);
        events[phase.ordinal()] += endSeen ? 1 : 0;
    }

    /** Writes the estimates. Permanent faults end a core's service, so their rate is pooled over all of {@code pool}. */
    public void estimate(double[] rates, Estimator[] pool) {
        for (int i = 0; i < Rate.COUNT; i++) {
            rates[i] = mode(i, events[i], exposure[i]);
        }
        int permanent = Rate.PERMANENT.ordinal();
        double allEvents = 0;
        double allExposure = 0;
        for (Estimator member : pool) {
            allEvents += member.events[permanent];
            allExposure += member.exposure[permanent];
        }
        rates[permanent] = mode(permanent, allEvents, allExposure);
    }

    /** Adds what another has learned since both were like {@code base}. */
    public void merge(Estimator base, Estimator theirs) {
        for (int i = 0; i < Rate.COUNT; i++) {
            events[i] = Math.max(0, theirs.events[i] + (events[i] - base.events[i]));
            exposure[i] = Math.max(0, theirs.exposure[i] + (exposure[i] - base.exposure[i]));
        }
    }

    /** How many observations an estimate rests on, the prior's among them. */
    double observations(Rate rate) {
        double seen = events[rate.ordinal()];
        return prior.weight() + (seen > 0 && seen < Double.POSITIVE_INFINITY ? seen : 0);
    }

    private double mode(int rate, double seen, double time) {
        double mode = (prior.weight() + seen) / (prior.weight() * prior.means()[rate] + time);
        return mode > 0 && mode < Double.POSITIVE_INFINITY ? mode : LOST_RATE;
    }

    /** Writes each rate's events and then its exposure, as the bits of doubles. */
    public void save(long[] words, int at) {
        for (int i = 0; i < Rate.COUNT; i++) {
            forgetIfDamaged(i);
            words[at + 2 * i] = Double.doubleToLongBits(events[i]);
            words[at + 2 * i + 1] = Double.doubleToLongBits(exposure[i]);
        }
    }

    public void load(long[] words, int at) {
        for (int i = 0; i < Rate.COUNT; i++) {
            events[i] = Double.longBitsToDouble(words[at + 2 * i]);
            exposure[i] = Double.longBitsToDouble(words[at + 2 * i + 1]);
        }
    }

    /** What is saved must open again. */
    private void forgetIfDamaged(int rate) {
        if (!(events[rate] >= 0 && exposure[rate] >= 0 && Double.isFinite(events[rate] + exposure[rate]))) {
            events[rate] = 0;
            exposure[rate] = 0;
        }
    }
}
