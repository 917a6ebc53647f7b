package dev.reprise.models.internal.theory;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The delay of a rollback, or of a restart where the checkpoint is lost or the error has reached it.
 *
 * @param spread the chance that the error is older than x; zero for one that was caught at once
 */
record RecoveryDelay(DetectionCase in, double taskTime, DoubleUnaryOperator spread) {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(10);

    /** The chance that the error has reached the checkpoint. */
    double reachesCheckpoint() {
        return integral(spread, 0, interval()) / interval();
    }

    double exceeds(double time) {
        double restartShare = (in.get(DetectionInput.RESTART_SETUP_TIME) + taskTime - time) / taskTime;
        return rollback(x -> 1, Math.max(0, time - setup())) + restart() * Math.max(0, Math.min(1, restartShare));
    }

    /** The mean of the delay to this power. */
    double moment(int power) {
        double least = in.get(DetectionInput.RESTART_SETUP_TIME);
        return rollback(x -> Math.pow(setup() + x, power), 0)
                + restart() * integral(x -> Math.pow(least + x, power), 0, taskTime) / taskTime;
    }

    private double restart() {
        double lost = in.get(DetectionInput.CHECKPOINT_LOSS_PROBABILITY);
        return lost + (1 - lost) * reachesCheckpoint();
    }

    private double rollback(DoubleUnaryOperator weight, double from) {
        double kept = 1 - in.get(DetectionInput.CHECKPOINT_LOSS_PROBABILITY);
        return kept
                / interval()
                * integral(x -> weight.applyAsDouble(x) * (1 - spread.applyAsDouble(x)), from, interval());
    }

    private double interval() {
        return in.get(DetectionInput.CHECKPOINT_INTERVAL);
    }

    private double setup() {
        return in.get(DetectionInput.ROLLBACK_SETUP_TIME);
    }

    /** On pieces that halve towards the start, where an exponential of any rate does all its changing. */
    private static double integral(DoubleUnaryOperator function, double from, double until) {
        double sum = 0;
        for (int i = 0; i <= 30 && from < until; i++) {
            double end = Math.scalb(until - from, -i);
            double half = i == 30 ? end / 2 : end / 4;
            sum += half * RULE.integrate(x -> function.applyAsDouble(from + end - half + half * x));
        }
        return sum;
    }
}
