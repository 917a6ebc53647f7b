package dev.reprise.models.internal.theory;

import static dev.reprise.models.internal.theory.DetectionInput.ACTIVE_DETECTION_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.BENIGN_DETECTION_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.DEACTIVATION_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.DIAGNOSTIC_DETECTION_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.DIAGNOSTIC_INTERVAL;
import static dev.reprise.models.internal.theory.DetectionInput.ERROR_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.FAULT_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.REACTIVATION_RATE;
import static dev.reprise.models.internal.theory.DetectionInput.SIGNAL_COVERAGE;
import static dev.reprise.models.internal.theory.DetectionInput.SWAP_TIME;
import static dev.reprise.models.internal.theory.DetectionInput.TRANSIENT_CLEARING_RATE;

import dev.reprise.internal.recovery.policy.FaultType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shin and Lee's Markov chain for one type of fault, through cycles of work, swap and diagnostic. The printed generator
 * lacks the way from F back to NF, and its first row is 0/0 unless the fault is intermittent; both are repaired.
 */
final class FaultChain {
    // No fault; an active one; a dormant one; an undetected error; the same with the fault dormant; detected late; at
    // once.
    static final int NF = 0;
    static final int F = 1;
    static final int FB = 2;
    static final int E = 3;
    static final int EFB = 4;
    static final int D1 = 5;
    static final int D2 = 6;

    final double tau;
    final double mu;

    /** The chance of ending in D1, and the state in which a task begins. */
    final double late;

    final double[] start;

    private final double nu;
    private final double be;
    private final double ga;
    private final List<double[][]> phases = new ArrayList<>();
    private final double[] lengths;

    /** @param diagnosticsFindErrors as in the paper of 1982 */
    FaultChain(DetectionCase in, FaultType type, boolean diagnosticsFindErrors) {
        tau = type == FaultType.TRANSIENT ? in.get(TRANSIENT_CLEARING_RATE) : 0;
        mu = type == FaultType.INTERMITTENT ? in.get(DEACTIVATION_RATE) : 0;
        nu = type == FaultType.INTERMITTENT ? in.get(REACTIVATION_RATE) : 0;
        be = in.get(ACTIVE_DETECTION_RATE);
        ga = in.get(BENIGN_DETECTION_RATE);
        double[][] work = always(in.get(FAULT_RATE));
        work[F][E] = (1 - in.get(SIGNAL_COVERAGE)) * in.get(ERROR_RATE);
        work[F][D2] = in.get(SIGNAL_COVERAGE) * in.get(ERROR_RATE);
        work[E][D1] = be;
        work[EFB][D1] = ga;
        double[][] diagnostic = always(in.get(FAULT_RATE));
        diagnostic[F][D2] = in.get(DIAGNOSTIC_DETECTION_RATE);
        diagnostic[E][D1] = diagnosticsFindErrors ? in.get(DIAGNOSTIC_DETECTION_RATE) : 0;
        phases.addAll(List.of(work, always(in.get(FAULT_RATE)), diagnostic));
        lengths = new double[] {in.get(DIAGNOSTIC_INTERVAL), in.get(SWAP_TIME), in.diagnosticTime()};
        Passage cycle =
                Double.isFinite(lengths[0]) ? between(0, Arrays.stream(lengths).sum()) : null;
        double[][] flows = cycle == null ? work : cycle.to();
        double[] visits = visits(flows);
        late = Passage.times(visits, flows)[D1];
        double[] time = cycle == null ? visits : Passage.times(visits, cycle.time());
        double total = Arrays.stream(time, 0, D1).sum();
        start = IntStream.range(0, time.length)
                .mapToDouble(state -> state < D1 ? time[state] / total : 0)
                .toArray();
    }

    /** Where a task that begins at this point of the cycle is after this long. */
    double[] evolve(double position, double duration) {
        double cycle = Arrays.stream(lengths).sum();
        if (position + duration <= cycle) {
            return Passage.times(start, between(position, position + duration).to());
        }
        double left = position + duration - cycle;
        double[] state = between(0, cycle)
                .repeat(Passage.times(start, between(position, cycle).to()), (long) (left / cycle));
        return Passage.times(
                state, between(0, left - Math.floor(left / cycle) * cycle).to());
    }

    /** The point of the cycle from which a task of this length ends with a work phase: the worst case. */
    double worstPosition(double duration) {
        double cycle = Arrays.stream(lengths).sum();
        return Double.isFinite(cycle) ? lengths[0] - duration - Math.floor((lengths[0] - duration) / cycle) * cycle : 0;
    }

    /** The chance that an error stays undetected for longer than x: a sum of two exponentials. */
    double latencyExceeds(double x) {
        double out = mu + tau + be;
        double back = nu + ga;
        double spread = Math.sqrt((out - back) * (out - back) + 4 * (mu + tau) * nu);
        double slow = 2 * (be * back + (mu + tau) * ga) / (out + back + spread);
        return Math.exp(-slow * x) * (1 + (slow - be) * (spread == 0 ? x : -Math.expm1(-spread * x) / spread));
    }

    double meanLatency() {
        return (mu + tau + nu + ga) / (be * (nu + ga) + (mu + tau) * ga);
    }

    private double[][] always(double lam) {
        double[][] rates = new double[D2 + 1][D2 + 1];
        rates[NF][F] = mu > 0 ? lam * nu / (mu + nu) : lam;
        rates[NF][FB] = mu > 0 ? lam * mu / (mu + nu) : 0;
        rates[F][NF] = tau;
        rates[F][FB] = mu;
        rates[FB][F] = nu;
        rates[E][EFB] = mu + tau;
        rates[EFB][E] = nu;
        return rates;
    }

    private Passage between(double from, double until) {
        Passage passage = Passage.of(phases.get(0), 0);
        double begins = 0;
        for (int i = 0; i < lengths.length; i++) {
            double overlap = Math.min(until, begins + lengths[i]) - Math.max(from, begins);
            passage = overlap > 0 ? passage.then(Passage.of(phases.get(i), overlap)) : passage;
            begins += lengths[i];
        }
        return passage;
    }

    /** The mean visits to each live state, from NF, by Grassmann, Taksar and Heyman's elimination, which never subtracts. */
    private static double[] visits(double[][] flows) {
        double[][] p = Arrays.stream(flows).map(double[]::clone).toArray(double[][]::new);
        double[] leaving = new double[D1];
        for (int k = D1 - 1; k >= 0; k--) {
            leaving[k] = Arrays.stream(p[k], 0, k).sum() + p[k][D1] + p[k][D2];
            for (int i = 0; i < k && leaving[k] > 0; i++) {
                for (int j = 0; j <= D2; j++) {
                    p[i][j] += j < k || j >= D1 ? p[i][k] / leaving[k] * p[k][j] : 0;
                }
            }
        }
        double[] visits = new double[D2 + 1];
        visits[NF] = 1 / leaving[NF];
        for (int k = 1; k < D1; k++) {
            for (int i = 0; i < k && leaving[k] > 0; i++) {
                visits[k] += visits[i] * p[i][k] / leaving[k];
            }
        }
        return visits;
    }
}
