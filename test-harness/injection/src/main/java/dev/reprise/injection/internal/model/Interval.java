package dev.reprise.injection.internal.model;

/**
 * Clopper and Pearson's two-sided 95% interval for a share. Whatever the true share, the interval lies wholly above it at most
 * 2.5% of the time, and wholly below it likewise. The sums are made here, since a library for them would join the class path
 * of every user who tests a law.
 */
public record Interval(double low, double high) {
    private static final double TAIL = 0.025;
    private static final double NORMAL_QUANTILE = 1.959963984540054;
    private static final double NEGLIGIBLE = 1e-20;

    /** From this variance of the count on, the sums take seconds, and the normal curve gives the width to four figures. */
    private static final double NORMAL_VARIANCE = 1e9;

    public static Interval of(long count, long trials) {
        if (trials <= 0) {
            return new Interval(0, 1);
        } else if (count > trials - count) {
            Interval others = of(trials - count, trials);
            return new Interval(1 - others.high, 1 - others.low);
        }
        double share = (double) count / (double) trials;
        double variance = (double) count * (1 - share);
        if (variance >= NORMAL_VARIANCE) {
            double half = NORMAL_QUANTILE * Math.sqrt(variance) / (double) trials;
            return new Interval(share - half, share + half);
        }
        // Each end is within three standard deviations and four counts, and the sums are short only that near.
        double reach = (3 * Math.sqrt(variance) + 4) / (double) trials;
        return new Interval(
                count == 0 ? 0 : shareAt(1 - TAIL, count - 1, trials, Math.max(0, share - reach), share),
                shareAt(TAIL, count, trials, share, Math.min(1, share + reach)));
    }

    /**
     * A share that the true one exceeds at most 5% of the time: the one-sided bound for a count of 0, and otherwise the
     * interval's upper end.
     */
    public static double upperBound(long count, long trials) {
        return count == 0 && trials > 0
                ? -StrictMath.expm1(StrictMath.log(2 * TAIL) / (double) trials)
                : of(count, trials).high;
    }

    /** The share, between two others, at which a count of at most {@code most} has this chance. */
    private static double shareAt(double chance, long most, long trials, double from, double to) {
        double below = from;
        double above = to;
        double middle = (below + above) / 2;
        while (below < middle && middle < above) {
            if (chanceOfAtMost(most, trials, middle) > chance) {
                below = middle;
            } else {
                above = middle;
            }
            middle = (below + above) / 2;
        }
        return middle;
    }

    /** The binomial distribution, from its terms relative to the one at {@code most}, so that no factorial is needed. */
    private static double chanceOfAtMost(long most, long trials, double share) {
        double odds = share / (1 - share);
        double atMost = 1;
        double term = 1;
        for (long count = most; count > 0 && term > NEGLIGIBLE; count--) {
            term *= (double) count / ((double) (trials - count + 1) * odds);
            atMost += term;
        }
        double more = 0;
        term = 1;
        for (long count = most; count < trials && term > NEGLIGIBLE; count++) {
            term *= (double) (trials - count) * odds / (double) (count + 1);
            more += term;
        }
        return atMost / (atMost + more);
    }
}
