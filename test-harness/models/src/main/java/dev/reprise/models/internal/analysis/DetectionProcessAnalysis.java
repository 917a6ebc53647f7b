package dev.reprise.models.internal.analysis;

import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.models.internal.theory.DetectionCase;
import dev.reprise.models.internal.theory.DetectionInput;
import dev.reprise.models.internal.theory.DetectionOutput;
import dev.reprise.models.internal.theory.DetectionProcess;
import dev.reprise.models.internal.theory.Minimum;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Shin and Lee's detection process. Its periodic diagnostics are the agent's test tasks. */
public final class DetectionProcessAnalysis implements Analysis {

    @Override
    public String name() {
        return "detection-process";
    }

    @Override
    public String description() {
        return "What checks and periodic tests cost and miss, and the best test period (Shin and Lee).";
    }

    @Override
    public Map<String, String> inputs() {
        Map<String, String> inputs = new LinkedHashMap<>();
        Arrays.stream(DetectionInput.values())
                .forEach(input -> inputs.put(Names.of(input), Numbers.figures(input.example, 6)));
        return inputs;
    }

    @Override
    public Map<String, Double> evaluate(Case in) {
        DetectionCase values = read(in);
        DetectionProcess model = new DetectionProcess(values);
        Map<String, Double> results = new LinkedHashMap<>();
        Arrays.stream(DetectionOutput.values()).forEach(output -> results.put(Names.of(output), model.get(output)));
        Minimum best = DetectionProcess.optimalInterval(values);
        results.put("optimal-diagnostic-interval", best.at());
        results.put("optimal-diagnostic-loss", best.value());
        return results;
    }

    @Override
    public List<String> advice(Case in) {
        DetectionCase values = read(in);
        double work = DetectionProcess.optimalInterval(values).at();
        if (Double.isInfinite(work)) {
            return List.of(
                    "# Periodic tests do not pay at this latency-penalty, so make them rare.", "test-period: 1d");
        }
        return List.of(
                "# The best interval of work, and the test itself.",
                "test-period: " + in.duration(work + values.get(DetectionInput.SWAP_TIME) + values.diagnosticTime()));
    }

    @Override
    public Map<String, Double> learned(double[] rates) {
        double all = Rate.ofAnyFault(rates);
        return Map.of(
                "fault-rate",
                all,
                "transient-share",
                Rate.TRANSIENT.of(rates) / all,
                "intermittent-share",
                Rate.INTERMITTENT.of(rates) / all,
                "permanent-share",
                Rate.PERMANENT.of(rates) / all,
                "transient-clearing-rate",
                Rate.TRANSIENT_ACTIVE.of(rates),
                "deactivation-rate",
                Rate.INTERMITTENT_ACTIVE.of(rates),
                "reactivation-rate",
                Rate.INTERMITTENT_BENIGN.of(rates));
    }

    public static DetectionCase read(Case in) {
        DetectionCase values = DetectionCase.of(input -> value(in, input));
        in.requireSumOfOne(
                "transient-share, intermittent-share and permanent-share",
                values.get(DetectionInput.TRANSIENT_SHARE),
                values.get(DetectionInput.INTERMITTENT_SHARE),
                values.get(DetectionInput.PERMANENT_SHARE));
        if (values.get(DetectionInput.DIAGNOSTIC_COVERAGE) == 1) {
            throw in.get("diagnostic-coverage").refusal("must be below 1, or a diagnostic would never end");
        }
        return values;
    }

    private static double value(Case in, DetectionInput input) {
        String name = Names.of(input);
        if (input == DetectionInput.DIAGNOSTIC_INTERVAL && in.get(name).text().matches("(?i)inf|infinity|∞|none")) {
            return Double.POSITIVE_INFINITY;
        }
        return switch (input.quantity) {
            case RATE -> in.number(name, Case.Range.POSITIVE);
            case SHARE -> in.number(name, Case.Range.SHARE);
            case WEIGHT -> in.number(name, Case.Range.NOT_NEGATIVE);
            case SPAN -> in.time(name, Case.Range.POSITIVE);
            case OVERHEAD -> in.time(name, Case.Range.NOT_NEGATIVE);
        };
    }
}
