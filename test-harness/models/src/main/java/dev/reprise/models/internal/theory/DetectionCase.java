package dev.reprise.models.internal.theory;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** A value for each {@link DetectionInput}. Immutable. */
public record DetectionCase(double[] values) {
    public static DetectionCase of(ToDoubleFunction<DetectionInput> value) {
        return new DetectionCase(
                Arrays.stream(DetectionInput.values()).mapToDouble(value).toArray());
    }

    public double get(DetectionInput input) {
        return values[input.ordinal()];
    }

    public DetectionCase with(DetectionInput input, double value) {
        return of(each -> each == input ? value : get(each));
    }

    /** With software checks this many times faster. */
    public DetectionCase faster(double factor) {
        return of(each -> get(each)
                * (each == DetectionInput.ACTIVE_DETECTION_RATE || each == DetectionInput.BENIGN_DETECTION_RATE
                        ? factor
                        : 1));
    }

    /** The length of one diagnostic run. */
    public double diagnosticTime() {
        return -Math.log1p(-get(DetectionInput.DIAGNOSTIC_COVERAGE)) / get(DetectionInput.DIAGNOSTIC_DETECTION_RATE);
    }

    /** The share of all time that goes to diagnostics and to swapping them in. */
    double duty() {
        double pause = diagnosticTime() + get(DetectionInput.SWAP_TIME);
        return pause / (pause + get(DetectionInput.DIAGNOSTIC_INTERVAL));
    }
}
