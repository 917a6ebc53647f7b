package dev.reprise.models.internal.theory;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The mean time per instruction under retries and rollbacks. After Koren, Koren and Su, "Analysis of a Class of Recovery
 * Procedures". The sums over a checkpoint interval are in closed form, since it reaches 1e9 while rates reach 1e-11.
 *
 * <p>Times are in any one unit, and rates are per that unit.
 *
 * @param permanentFraction the share of faults that are permanent
 * @param programLength in instructions
 */
public record RecoveryProcedures(
        List<InstructionClass> classes,
        double permanentFraction,
        double retrySetupTime,
        double rollbackSetupTime,
        double repairTime,
        double checkpointTime,
        double programLength) {
    public static final int MOST_RETRIES = 40;

    /**
     * One class of instructions.
     *
     * @param frequency its share of all instructions
     * @param clearingRate the rate at which an intermittent fault turns off
     * @param unretryableFraction the share of intermittent faults that a retry cannot cure
     * @param promptFraction the share of faults that are detected at once
     */
    public record InstructionClass(
            double frequency,
            double executionTime,
            double faultRate,
            double clearingRate,
            double unretryableFraction,
            double promptFraction) {}

    /** The probabilities are per instruction. */
    public record Result(
            double retrySuccess, double firstRollback, double secondRollback, double programFailure, double overhead) {}

    /** The best settings for one procedure. */
    public record Optimum(Procedure procedure, int retries, long interval, double overhead) {}

    /** What one class's retries leave, whatever the interval: Ready and Late as two exponential terms each. */
    private record Retried(
            InstructionClass of, double q, double sp, double attempts, double[] h, double[] rc, double[] lc) {}

    public double meanTime() {
        return average(InstructionClass::executionTime);
    }

    public Result evaluate(Procedure procedure, int retries, double interval) {
        return evaluate(procedure, retried(retries), retries, interval);
    }

    /** The square-root rule, which is only a starting point. */
    public double approximateInterval(int retries) {
        return Math.sqrt(2
                * checkpointTime
                / (meanTime()
                        * retried(retries).stream()
                                .mapToDouble(each -> each.of.frequency * (each.q - each.sp))
                                .sum()));
    }

    public Optimum optimum(Procedure procedure) {
        Optimum best = new Optimum(procedure, 0, 1, Double.POSITIVE_INFINITY);
        for (int k = 0; k <= MOST_RETRIES; k++) {
            List<Retried> retried = retried(k);
            int retries = k;
            DoubleUnaryOperator overhead = m -> evaluate(procedure, retried, retries, m).overhead;
            double below = Math.floor(
                    Minimum.of(overhead, 1, Math.min(programLength, 1e12), 6).at());
            Minimum whole = new Minimum(below, overhead.applyAsDouble(below))
                    .orBetter(overhead, Math.min(below + 1, Math.floor(programLength)));
            best = whole.value() < best.overhead ? new Optimum(procedure, k, (long) whole.at(), whole.value()) : best;
        }
        return best;
    }

    /** The best of the three procedures. */
    public Optimum optimum() {
        return Arrays.stream(Procedure.values())
                .map(this::optimum)
                .min(Comparator.comparingDouble(Optimum::overhead))
                .orElseThrow();
    }

    private List<Retried> retried(int k) {
        return classes.stream().map(each -> retried(each, k)).toList();
    }

    private Retried retried(InstructionClass of, int k) {
        double t = of.executionTime;
        double lam = of.faultRate;
        double mu = of.clearingRate;
        double p = lam * permanentFraction;
        double b = lam - p;
        double a = b * (1 - of.unretryableFraction) * of.promptFraction;
        double c = t + retrySetupTime;
        double g = b + mu;
        double[] first = new double[k + 1];
        for (int j = 1; j <= k; j++) {
            double hit =
                    (-mu * Math.expm1(-a * t) + a * Math.exp(-a * t - (a + mu) * (j * c - t)) * Math.expm1(-mu * t))
                            / (a + mu);
            double chance = hit * Math.exp(-(lam - a) * (j * c + t));
            for (int n = 1; n < j; n++) {
                double off = (mu + a * Math.exp(-(a + mu) * ((j - n) * c - t))) / (a + mu);
                chance -= first[n] * off * Math.exp(-(lam - a) * (j - n) * c);
            }
            first[j] = Math.exp(-a * t) * chance;
        }
        double[] h = {p, p + g};
        double[] cu = {-mu / g * Math.expm1(-b * t) * Math.exp(-p * t), b / g * Math.expm1(-mu * t) * Math.exp(-lam * t)
        };
        double[] cv = {mu / g, b / g};
        double[] rc = new double[2];
        double[] lc = new double[2];
        for (int i = 0; i < 2; i++) {
            rc[i] = of.promptFraction * cu[i] * Math.exp(-h[i] * k * c);
            for (int j = 1; j <= k; j++) {
                rc[i] -= first[j] * cv[i] * Math.exp(-h[i] * (k - j) * c);
            }
            lc[i] = (1 - of.promptFraction) * cu[i] * Math.exp(-h[i] * k * (meanTime() + retrySetupTime));
        }
        return new Retried(
                of,
                -Math.expm1(-lam * t),
                Arrays.stream(first).sum(),
                IntStream.rangeClosed(1, k).mapToDouble(j -> j * first[j]).sum(),
                h,
                rc,
                lc);
    }

    private Result evaluate(Procedure procedure, List<Retried> retried, int k, double m) {
        double tm = meanTime();
        double am = Math.min(1, average(InstructionClass::promptFraction));
        double u = -Math.log1p(average(each -> Math.expm1(-each.faultRate * each.executionTime)));
        double r1 = rollbackSetupTime + tm * (m + 1) / 2;
        double r2 = r1 * (procedure.toLast + procedure.toEarlier) + procedure.toEarlier * m * tm;
        double[] sums = new double[4];
        double extra = checkpointTime / m;
        for (Retried each : retried) {
            double[] rollbacks = rollbacks(procedure, each, tm, am, u, m);
            double failure = each.q - each.sp - rollbacks[0] - rollbacks[1];
            InstructionClass of = each.of;
            extra += of.frequency
                    * ((of.executionTime + retrySetupTime)
                                    * (each.attempts + k * (of.promptFraction * each.q - each.sp))
                            + (1 - of.promptFraction) * each.q * (k * (tm + retrySetupTime) + tm / am)
                            + rollbacks[0] * r1
                            + (rollbacks[1] + failure) * r2
                            + failure * repairTime);
            sums[0] += of.frequency * each.sp;
            sums[1] += of.frequency * rollbacks[0];
            sums[2] += of.frequency * rollbacks[1];
            sums[3] += of.frequency * failure;
        }
        double phi = sums[3] * (programLength + 1) / 2;
        return new Result(
                sums[0],
                sums[1],
                sums[2],
                sums[3],
                phi < 1 ? (extra / tm + phi) / (1 - phi) : Double.POSITIVE_INFINITY);
    }

    /** The chances that the first rollback succeeds, and that the second does. */
    private double[] rollbacks(Procedure procedure, Retried each, double tm, double am, double u, double m) {
        double z = Math.exp(-each.of.faultRate * rollbackSetupTime);
        double e = (each.rc[0] + each.rc[1]) * z * Math.exp(u - each.of.faultRate * each.of.executionTime);
        double first = e * con(u, 0, m) / m;
        double second = -z / m * e * con(2 * u, 0, m);
        double crossed = 0;
        for (int i = 0; i < 2; i++) {
            double h = each.h[i];
            second += z / m * each.rc[i] * Math.exp(-h * rollbackSetupTime) * con(u + h * tm, 0, m);
            if (each.of.promptFraction < 1) {
                double v = h * tm - Math.log1p(-am);
                double n = each.lc[i] * am * z * Math.exp(-h * tm) / m;
                first += n * tri(u, v, m);
                second += n * (Math.exp(-h * rollbackSetupTime) * tri(u + h * tm, v, m) - z * tri(2 * u, v, m));
                crossed += n * Math.exp(-h * (rollbackSetupTime + tm)) * con(u, v, m) * geo(v + h * tm, m);
            }
        }
        return new double[] {
            first,
            switch (procedure) {
                case ONE_ROLLBACK -> 0;
                case TWO_ROLLBACKS -> second;
                case EARLIER_CHECKPOINT -> second * Math.exp(-u * m) + crossed;
            }
        };
    }

    private double average(ToDoubleFunction<InstructionClass> value) {
        double sum = 0;
        for (InstructionClass each : classes) {
            sum += each.frequency * value.applyAsDouble(each);
        }
        return sum;
    }

    private static double geo(double d, double m) {
        return d == 0 ? m : Math.expm1(-d * m) / Math.expm1(-d);
    }

    private static double con(double x, double y, double m) {
        return Math.exp(-x - Math.min(x, y) * (m - 1)) * geo(Math.abs(x - y), m);
    }

    private static double tri(double x, double y, double m) {
        return (con(x, 0, m) - con(x, y, m)) / -Math.expm1(-y);
    }
}
