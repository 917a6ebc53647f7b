package dev.reprise.injection.internal.model;

import org.hipparchus.distribution.continuous.BetaDistribution;

/** Clopper and Pearson's exact 95% interval for a share. With a count of 0 it is the one-sided 95% upper bound. */
public record Interval(double low, double high) {
    public static Interval of(long count, long trials) {
        if (trials == 0) {
            return new Interval(0, 1);
        }
        double bound = -StrictMath.expm1(StrictMath.log(0.05) / (double) trials);
        if (count == 0 || count == trials) {
            return count == 0 ? new Interval(0, bound) : new Interval(1 - bound, 1);
        }
        return new Interval(quantile(count, trials - count + 1, 0.025), quantile(count + 1, trials - count, 0.975));
    }

    private static double quantile(long alpha, long beta, double probability) {
        return new BetaDistribution((double) alpha, (double) beta, 1e-14).inverseCumulativeProbability(probability);
    }
}
