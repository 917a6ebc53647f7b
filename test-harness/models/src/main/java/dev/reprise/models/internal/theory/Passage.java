package dev.reprise.models.internal.theory;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a stretch of time does to a Markov chain: where each state leads, and the mean time spent in each on the way.
 *
 * <p>The chances of interest are as small as 1e-13 beside others near 1. A general matrix exponential loses them, so this
 * one only ever adds and multiplies numbers that are not negative.
 */
record Passage(double[][] to, double[][] time) {
    private static final int TERMS = 14;

    /** @param rates from each state to each other; the diagonal is zero */
    static Passage of(double[][] rates, double duration) {
        int n = rates.length;
        double fastest = Arrays.stream(rates)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .max()
                .orElse(0);
        if (fastest * duration == 0) {
            return new Passage(identity(n, 1), identity(n, duration));
        }
        int halvings = Math.max(0, Math.getExponent(fastest * duration) + 3);
        double x = Math.scalb(fastest * duration, -halvings);
        // Uniformisation: a Poisson number of jumps, some of which go nowhere.
        double[][] jump = new double[n][];
        for (int i = 0; i < n; i++) {
            jump[i] = Arrays.stream(rates[i]).map(rate -> rate / fastest).toArray();
            jump[i][i] = Math.max(0, 1 - Arrays.stream(jump[i]).sum());
        }
        double[] chance = new double[TERMS + 2];
        Arrays.setAll(chance, k -> k == 0 ? Math.exp(-x) : chance[k - 1] * x / k);
        Passage step = new Passage(identity(n, 0), identity(n, 0));
        double[][] power = identity(n, 1);
        for (int k = 0; k < TERMS; k++) {
            add(step.to, power, chance[k]);
            add(step.time, power, Arrays.stream(chance, k + 1, chance.length).sum() / fastest);
            power = times(power, jump);
        }
        for (int i = 0; i < halvings; i++) {
            step = step.then(step);
        }
        return step;
    }

    Passage then(Passage next) {
        double[][] spent = times(to, next.time);
        add(spent, time, 1);
        return new Passage(times(to, next.to), spent);
    }

    /** Where a distribution is after this many of these. */
    double[] repeat(double[] start, long count) {
        double[] state = start;
        double[][] power = to;
        for (long left = count; left > 0; left >>= 1) {
            state = (left & 1) == 0 ? state : times(state, power);
            power = left > 1 ? times(power, power) : power;
        }
        return state;
    }

    static double[] times(double[] row, double[][] matrix) {
        double[] product = new double[row.length];
        for (int k = 0; k < row.length; k++) {
            for (int j = 0; j < row.length; j++) {
                product[j] += row[k] * matrix[k][j];
            }
        }
        return product;
    }

    private static double[][] times(double[][] left, double[][] right) {
        return Arrays.stream(left).map(row -> times(row, right)).toArray(double[][]::new);
    }

    private static void add(double[][] sum, double[][] term, double factor) {
        for (int i = 0; i < sum.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[i][j] += factor * term[i][j];
            }
        }
    }

    private static double[][] identity(int n, double diagonal) {
        double[][] matrix = new double[n][n];
        IntStream.range(0, n).forEach(i -> matrix[i][i] = diagonal);
        return matrix;
    }
}
