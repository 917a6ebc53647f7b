package dev.reprise.models.internal.experiment;

import static dev.reprise.models.internal.theory.DetectionInput.DIAGNOSTIC_INTERVAL;
import static dev.reprise.models.internal.theory.DetectionInput.SIGNAL_COVERAGE;

import dev.reprise.models.internal.theory.DetectionCase;
import dev.reprise.models.internal.theory.DetectionInput;
import dev.reprise.models.internal.theory.DetectionOutput;
import dev.reprise.models.internal.theory.DetectionProcess;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The claims of Shin and Lee's two papers on the detection process. They give curves, not numbers. */
public final class DetectionProcessClaims {
    private static final DetectionCase EXAMPLE = DetectionCase.of(input -> input.example);

    private DetectionProcessClaims() {}

    public static void check(Claims findings) {
        double[] byCoverage = DoubleStream.of(0.6, 0.8, 1)
                .map(c -> unreliable(EXAMPLE.with(SIGNAL_COVERAGE, c)))
                .toArray();
        findings.claim(
                "The chance of an unreliable result is linear in the signal coverage.",
                "linear",
                Claims.list(4, byCoverage) + " at 0.6, 0.8 and 1",
                Math.abs((byCoverage[0] + byCoverage[2]) / 2 / byCoverage[1] - 1) < 0.01);
        double[] bySpeed = DoubleStream.of(1, 2, 3)
                .map(speed -> unreliable(EXAMPLE.faster(speed)))
                .toArray();
        findings.claim(
                "It falls exponentially with the speed of the software checks.",
                "exponential",
                Claims.list(4, bySpeed) + " at 1, 2 and 3 times the speed: roughly inverse",
                Math.abs(bySpeed[0] * bySpeed[2] / (bySpeed[1] * bySpeed[1]) - 1) < 0.1);
        DetectionCase frequent = EXAMPLE.with(DIAGNOSTIC_INTERVAL, 5);
        double[] byTest = DoubleStream.of(0.5, 0.8, 0.95, 0.99)
                .map(xi -> unreliable(frequent.with(DetectionInput.DIAGNOSTIC_COVERAGE, xi)))
                .toArray();
        findings.claim(
                "It drops sharply only at a diagnostic coverage of 0.95 and more.",
                "a sharp drop",
                Claims.list(3, byTest) + " at 0.5, 0.8, 0.95 and 0.99",
                byTest[2] - byTest[3] > byTest[0] - byTest[2]);
        DetectionCase none = EXAMPLE.with(DIAGNOSTIC_INTERVAL, Double.POSITIVE_INFINITY);
        double[] time = results(DetectionOutput.MEAN_RECOVERY_TIME, frequent, none);
        double[] loss = results(DetectionOutput.COMPUTATION_LOSS, frequent, none);
        findings.claim(
                "Frequent diagnostics save little recovery time, and dominate the loss.",
                "little saved",
                "recovery time " + Claims.list(3, time) + " and loss " + Claims.list(2, loss) + ", with and without",
                time[0] > 0.8 * time[1] && loss[0] > 2 * loss[1]);
        double[] cost = results(
                DetectionOutput.EXECUTION_COST, EXAMPLE.with(SIGNAL_COVERAGE, 0), EXAMPLE.with(SIGNAL_COVERAGE, 1));
        findings.claim(
                "The execution cost is insensitive to the signal coverage (within a quarter).",
                "insensitive",
                Claims.list(2, cost) + " at 0 and 1",
                cost[1] > 0.75 * cost[0]);
        double[] failure = results(
                DetectionOutput.FAILURE_PROBABILITY,
                EXAMPLE.with(SIGNAL_COVERAGE, 1),
                EXAMPLE.with(SIGNAL_COVERAGE, 0).faster(100));
        findings.claim(
                "Fast software checks alone cannot replace signal coverage.",
                "they cannot",
                "failure " + Claims.list(2, failure) + ", with full coverage and with none but checks 100 times faster",
                failure[0] < failure[1]);
        earlierPaper(findings);
    }

    private static void earlierPaper(Claims findings) {
        DetectionCase example = DetectionCase.of(input -> switch (input) {
            case TRANSIENT_SHARE, PERMANENT_SHARE -> 0;
            case INTERMITTENT_SHARE -> 1;
            case REACTIVATION_RATE, ACTIVE_DETECTION_RATE -> 0.2;
            case ERROR_RATE -> 0.05;
            case DIAGNOSTIC_DETECTION_RATE -> 50;
            case DIAGNOSTIC_COVERAGE -> 0.9;
            case DIAGNOSTIC_INTERVAL -> 150;
            default -> input.example;
        });
        double[] latent = results(
                DetectionOutput.LATENT_ERROR_FRACTION,
                example.with(DetectionInput.REACTIVATION_RATE, 0.04),
                example,
                example.with(DetectionInput.DEACTIVATION_RATE, 0.04));
        findings.claim(
                "More time passes with an undetected error when faults are mostly dormant.",
                "more",
                Claims.list(3, latent) + " when mostly dormant, even, and mostly active",
                latent[0] > latent[1] && latent[1] > latent[2]);
        double[] best = DoubleStream.of(1_000, 10_000)
                .map(penalty -> DetectionProcess.optimalInterval(example.with(DetectionInput.LATENCY_PENALTY, penalty))
                        .at())
                .toArray();
        findings.claim(
                "Only time-critical work merits periodic diagnostics.",
                "only such work",
                "best interval " + Claims.list(4, best) + " at penalties of 1,000 and 10,000",
                Double.isInfinite(best[0]) && Double.isFinite(best[1]));
    }

    private static double unreliable(DetectionCase in) {
        return results(DetectionOutput.UNRELIABLE_RESULT_PROBABILITY, in)[0];
    }

    private static double[] results(DetectionOutput output, DetectionCase... cases) {
        return Arrays.stream(cases)
                .mapToDouble(in -> new DetectionProcess(in).get(output))
                .toArray();
    }
}
