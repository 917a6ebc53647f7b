package dev.reprise.cli.analyze;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.cli.io.Console;
import dev.reprise.cli.model.DetectionCase;
import dev.reprise.cli.model.DetectionInput;
import dev.reprise.cli.model.DetectionOutput;
import dev.reprise.cli.model.DetectionProcess;
import dev.reprise.cli.model.Minimum;
import dev.reprise.cli.page.Page;
import dev.reprise.internal.retry.Rate;
import dev.reprise.internal.text.Names;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Shin and Lee's detection process. Its periodic diagnostics are the agent's test tasks. */
final class DetectionProcessAnalysis implements Analysis {
    private static final int COVERAGES = 20;
    private static final int LATENCIES = 16;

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
                .forEach(input -> inputs.put(Names.of(input), Console.figures(input.example, 6)));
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

    /** The coverages and latencies that meet two limits. A limit that is NaN is the case's own figure. */
    static Page designSpace(Case in, double failureLimit, double costLimit) {
        DetectionCase values = read(in);
        DetectionProcess own = new DetectionProcess(values);
        double mostFailure = Double.isNaN(failureLimit) ? own.get(DetectionOutput.FAILURE_PROBABILITY) : failureLimit;
        double mostCost = Double.isNaN(costLimit) ? own.get(DetectionOutput.EXECUTION_COST) : costLimit;
        Page page = new Page("Design space")
                .note("Where the failure probability is at most " + Console.figures(mostFailure, 4)
                        + " and the execution cost at most " + Console.figures(mostCost, 4)
                        + ". Latency is varied by scaling both detection rates together.");
        ObjectNode chart = page.chart(
                "grid",
                "Mean error latency (down the side) against signal coverage (along the bottom). Point at a cell for its figures.");
        IntStream.rangeClosed(0, COVERAGES)
                .forEach(i -> chart.withArray("columns").add(Console.figures((double) i / COVERAGES, 2)));
        for (int row = 0; row <= LATENCIES; row++) {
            double speed = Math.pow(10, (row - LATENCIES / 2.0) / 4);
            ArrayNode cells = chart.withArray("rows")
                    .addObject()
                    .put("label", Console.figures(own.get(DetectionOutput.MEAN_ERROR_LATENCY) / speed, 3))
                    .putArray("cells");
            for (int column = 0; column <= COVERAGES; column++) {
                DetectionProcess point = new DetectionProcess(
                        values.faster(speed).with(DetectionInput.SIGNAL_COVERAGE, (double) column / COVERAGES));
                double failure = point.get(DetectionOutput.FAILURE_PROBABILITY);
                double cost = point.get(DetectionOutput.EXECUTION_COST);
                cells.addObject()
                        .put("ok", failure <= mostFailure && cost <= mostCost)
                        .put("text", "failure " + Console.figures(failure, 3) + ", cost " + Console.figures(cost, 3));
            }
        }
        return page;
    }

    private static DetectionCase read(Case in) {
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
        } else if (name.endsWith("-rate") || input == DetectionInput.LATENCY_PENALTY) {
            return in.number(
                    name, input == DetectionInput.LATENCY_PENALTY ? Case.Range.NOT_NEGATIVE : Case.Range.POSITIVE);
        } else if (name.matches(".*-(share|coverage|probability)")) {
            return in.number(name, Case.Range.SHARE);
        }
        return in.time(
                name,
                name.endsWith("-time") && input != DetectionInput.TASK_TIME
                        ? Case.Range.NOT_NEGATIVE
                        : Case.Range.POSITIVE);
    }
}
