package dev.reprise.models.internal.theory;

import dev.reprise.internal.recovery.policy.FaultType;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * What checks, diagnostics and recovery together cost and miss. After Shin and Lee, "Error Detection Process: Model, Design,
 * and Its Impact on Computer Performance". The printed chance of a restart is negative in their own example, so it and the
 * task's delay are derived again from the order of recovery.
 */
public final class DetectionProcess {
    private static final int MOST_RETRY_TERMS = 2_000;

    private final DetectionCase in;
    private final double overhead;
    private final double taskTime;
    private final double errorChance;
    private final Map<DetectionOutput, Double> results = new EnumMap<>(DetectionOutput.class);

    public DetectionProcess(DetectionCase in) {
        this.in = in;
        double checkpoint = in.get(DetectionInput.CHECKPOINT_TIME);
        overhead = in.duty() + checkpoint / (checkpoint + in.get(DetectionInput.CHECKPOINT_INTERVAL));
        taskTime = (1 + overhead) * in.get(DetectionInput.TASK_TIME);
        errorChance =
                Arrays.stream(FaultType.values()).mapToDouble(this::errorShare).sum();
        for (FaultType type : FaultType.values()) {
            FaultChain chain = new FaultChain(in, type, false);
            RecoveryDelay late = new RecoveryDelay(in, taskTime, chain::latencyExceeds);
            recovery(chain, errorShare(type) / errorChance, late);
            task(chain, share(in, type), late);
        }
        if (in.get(DetectionInput.DEADLINE) < taskTime) {
            results.put(DetectionOutput.DYNAMIC_FAILURE_PROBABILITY, 1.0);
        }
        add(
                DetectionOutput.COMPUTATION_LOSS,
                overhead + in.get(DetectionInput.FAULT_RATE) * errorChance * get(DetectionOutput.MEAN_RECOVERY_TIME));
        add(
                DetectionOutput.FAILURE_PROBABILITY,
                Math.min(
                        1,
                        get(DetectionOutput.UNRELIABLE_RESULT_PROBABILITY)
                                + get(DetectionOutput.DYNAMIC_FAILURE_PROBABILITY)));
        add(DetectionOutput.LATENT_ERROR_FRACTION, latentFraction(in));
        add(
                DetectionOutput.DIAGNOSTIC_LOSS,
                in.duty() + in.get(DetectionInput.LATENCY_PENALTY) * get(DetectionOutput.LATENT_ERROR_FRACTION));
    }

    public double get(DetectionOutput output) {
        return results.getOrDefault(output, 0.0);
    }

    /** The work between diagnostics, from 0.1 to 10,000, with the least loss; infinite if none is at least as good. */
    public static Minimum optimalInterval(DetectionCase in) {
        DoubleUnaryOperator loss = interval -> {
            DetectionCase tried = in.with(DetectionInput.DIAGNOSTIC_INTERVAL, interval);
            return tried.duty() + in.get(DetectionInput.LATENCY_PENALTY) * latentFraction(tried);
        };
        Minimum best = Minimum.of(loss, 0.1, 10_000, 8);
        double none = loss.applyAsDouble(Double.POSITIVE_INFINITY);
        return none <= best.value() ? new Minimum(Double.POSITIVE_INFINITY, none) : best;
    }

    private void recovery(FaultChain chain, double weight, RecoveryDelay late) {
        double a = chain.late;
        double lost = in.get(DetectionInput.CHECKPOINT_LOSS_PROBABILITY);
        double tr = in.get(DetectionInput.RETRY_TIME);
        double retry = (1 - in.get(DetectionInput.MASKING_COVERAGE)) * (1 - a);
        double need = a + retry * Math.exp(-chain.tau * tr);
        double restart = lost * need + (1 - lost) * a * late.reachesCheckpoint();
        double time = retry * tr * Math.exp(chain.mu * tr)
                + (1 - lost)
                        * need
                        * (in.get(DetectionInput.ROLLBACK_SETUP_TIME) + in.get(DetectionInput.CHECKPOINT_INTERVAL) / 2)
                + restart * (in.get(DetectionInput.RESTART_SETUP_TIME) + in.get(DetectionInput.TASK_TIME) / 2);
        add(DetectionOutput.LATE_DETECTION_PROBABILITY, weight * a);
        add(DetectionOutput.MEAN_ERROR_LATENCY, weight * chain.meanLatency());
        add(DetectionOutput.RESTART_PROBABILITY, weight * restart);
        add(DetectionOutput.MEAN_RECOVERY_TIME, weight * time);
    }

    private void task(FaultChain chain, double share, RecoveryDelay late) {
        double plain = in.get(DetectionInput.TASK_TIME);
        double[] atEnd = chain.evolve(chain.worstPosition(plain), plain);
        add(DetectionOutput.UNRELIABLE_RESULT_PROBABILITY, share * (atEnd[FaultChain.E] + atEnd[FaultChain.EFB]));
        double[] detected = chain.evolve(0, taskTime);
        double q1 = detected[FaultChain.D1];
        double q2 = (1 - in.get(DetectionInput.MASKING_COVERAGE)) * detected[FaultChain.D2];
        double tr = in.get(DetectionInput.RETRY_TIME);
        double cured = -Math.expm1(-chain.tau * tr);
        double d = Math.exp(-chain.mu * tr);
        double slack = in.get(DetectionInput.DEADLINE) - taskTime;
        RecoveryDelay prompt = new RecoveryDelay(in, taskTime, x -> 0);
        double misses = 0;
        double reached = 1;
        // Once the retries alone take the slack, every further one misses.
        for (int n = 1; n <= MOST_RETRY_TERMS && reached > 1e-17 && n * tr <= slack; n++) {
            misses += reached * d * prompt.exceeds(slack - n * tr);
            reached *= 1 - d;
        }
        add(
                DetectionOutput.DYNAMIC_FAILURE_PROBABILITY,
                share
                        * (q1 * late.exceeds(slack)
                                + q2 * (cured * (tr > slack ? 1 : 0) + (1 - cured) * (misses + reached))));
        double retriedSquare = tr * tr * (2 - d) / (d * d) + 2 * tr / d * prompt.moment(1) + prompt.moment(2);
        add(
                DetectionOutput.EXECUTION_COST,
                share * (q1 * late.moment(2) + q2 * (cured * tr * tr + (1 - cured) * retriedSquare)));
    }

    private void add(DetectionOutput output, double amount) {
        results.merge(output, amount, Double::sum);
    }

    /** The share of all faults that are of this type and cause an error. */
    private double errorShare(FaultType type) {
        double al = in.get(DetectionInput.ERROR_RATE);
        return share(in, type)
                * (type == FaultType.TRANSIENT ? al / (al + in.get(DetectionInput.TRANSIENT_CLEARING_RATE)) : 1);
    }

    private static double latentFraction(DetectionCase in) {
        return Arrays.stream(FaultType.values())
                .filter(type -> share(in, type) > 0)
                .mapToDouble(type -> {
                    double[] state = new FaultChain(in, type, true).start;
                    return share(in, type) * (state[FaultChain.E] + state[FaultChain.EFB]);
                })
                .sum();
    }

    private static double share(DetectionCase in, FaultType type) {
        return in.get(
                switch (type) {
                    case TRANSIENT -> DetectionInput.TRANSIENT_SHARE;
                    case INTERMITTENT -> DetectionInput.INTERMITTENT_SHARE;
                    case PERMANENT -> DetectionInput.PERMANENT_SHARE;
                });
    }
}
