package dev.reprise.internal.recovery.policy;

/**
 * The loss for a fault of unknown type, from Lin and Shin, "An Optimal Retry Policy Based on Fault Classification".
 *
 * <pre>L'(r) = pp - A exp(-a r) - B exp(-b r)</pre>
 *
 * The slope turns at most once and ends positive, so the loss has at most one positive minimum. Unlike the paper, this
 * allows A and B either sign, and a = b.
 */
public final class UnknownFaultLoss extends ExpectedLoss {
    private double switching;
    private double pp;
    private double a;
    private double b;
    private double weightA;
    private double weightB;

    @Override
    public ExpectedLoss given(double[] rates, double remaining, double restart, double setup) {
        double all = Rate.ofAnyFault(rates);
        double benign = Rate.INTERMITTENT_BENIGN.of(rates);
        a = Rate.TRANSIENT_ACTIVE.of(rates);
        b = Rate.INTERMITTENT_ACTIVE.of(rates);
        switching = restart + setup;
        double stretch = 1 + benign / b;
        double beyond = remaining - switching / stretch;
        double gt = switching - remaining;
        double gi =
                beyond <= 0 ? switching - remaining * stretch : -beyond * (1 + StrictMath.exp(-benign * beyond)) / 2;
        pp = Rate.PERMANENT.of(rates) / all;
        weightA = Rate.TRANSIENT.of(rates) / all * (a * gt - 1);
        weightB = Rate.INTERMITTENT.of(rates) / all * (b * gi - 1);
        return this;
    }

    @Override
    public double at(double r) {
        return switching + pp * r - weightA / a * rise(a * r) - weightB / b * rise(b * r);
    }

    @Override
    public double bestPeriod() {
        double falling = 0;
        if (weightA + weightB <= pp) {
            // The loss rises at first. It can fall later only around the slope's turning point.
            falling = weightA * weightB < 0 ? StrictMath.log(-a * weightA / (b * weightB)) / (a - b) : 0;
            if (!(falling > 0 && falling < Double.POSITIVE_INFINITY)) {
                return 0;
            }
        }
        double descent = descent(falling);
        if (!(descent > 0)) {
            return 0;
        }
        double rising = Math.max(spentAfter(weightA, a), spentAfter(weightB, b));
        double minimum = settle(falling, descent, rising, descent(rising));
        return at(minimum) < switching ? minimum : 0;
    }

    /** When one term has fallen to half the constant one. */
    private double spentAfter(double weight, double rate) {
        return 2 * weight > pp ? StrictMath.log(2 * weight / pp) / rate : 0;
    }

    @Override
    double descent(double r) {
        double termA = weightA * Rough.decay(a * r);
        double termB = weightB * Rough.decay(b * r);
        return StrictMath.log(
                (Math.max(termA, 0) + Math.max(termB, 0)) / (pp - Math.min(termA, 0) - Math.min(termB, 0)));
    }
}
