package dev.reprise.cli.analyze;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Setting;
import dev.reprise.models.internal.analysis.Case;
import dev.reprise.models.internal.analysis.DetectionProcessAnalysis;
import dev.reprise.models.internal.theory.DetectionCase;
import dev.reprise.models.internal.theory.DetectionInput;
import dev.reprise.models.internal.theory.DetectionOutput;
import dev.reprise.models.internal.theory.DetectionProcess;
import dev.reprise.postmortem.internal.page.Page;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The coverages and latencies of a detection process that meet two limits. */
final class DesignSpace implements Plot {
    private static final String FAILURE_LIMIT = "max-failure-probability";
    private static final String COST_LIMIT = "max-execution-cost";
    private static final int COVERAGES = 20;
    private static final int LATENCIES = 16;

    @Override
    public String subject() {
        return "design space";
    }

    @Override
    public Map<String, String> flags() {
        Map<String, String> flags = new LinkedHashMap<>();
        flags.put(FAILURE_LIMIT, "Its first limit (default: this case's own).");
        flags.put(COST_LIMIT, "Its second, likewise.");
        return flags;
    }

    @Override
    public Page draw(Case in, Function<String, Setting> flag) {
        DetectionCase values = DetectionProcessAnalysis.read(in);
        DetectionProcess own = new DetectionProcess(values);
        double mostFailure = limit(flag.apply(FAILURE_LIMIT), own.get(DetectionOutput.FAILURE_PROBABILITY));
        double mostCost = limit(flag.apply(COST_LIMIT), own.get(DetectionOutput.EXECUTION_COST));
        Page page = new Page("Design space")
                .note("Where the failure probability is at most " + Numbers.figures(mostFailure, 4)
                        + " and the execution cost at most " + Numbers.figures(mostCost, 4)
                        + ". Latency is varied by scaling both detection rates together.");
        ObjectNode chart = page.chart(
                "grid",
                "Mean error latency (down the side) against signal coverage (along the bottom). Point at a cell for its figures.");
        IntStream.rangeClosed(0, COVERAGES)
                .forEach(i -> chart.withArray("columns").add(Numbers.figures((double) i / COVERAGES, 2)));
        for (int row = 0; row <= LATENCIES; row++) {
            double speed = Math.pow(10, (row - LATENCIES / 2.0) / 4);
            ArrayNode cells = chart.withArray("rows")
                    .addObject()
                    .put("label", Numbers.figures(own.get(DetectionOutput.MEAN_ERROR_LATENCY) / speed, 3))
                    .putArray("cells");
            for (int column = 0; column <= COVERAGES; column++) {
                DetectionProcess point = new DetectionProcess(
                        values.faster(speed).with(DetectionInput.SIGNAL_COVERAGE, (double) column / COVERAGES));
                double failure = point.get(DetectionOutput.FAILURE_PROBABILITY);
                double cost = point.get(DetectionOutput.EXECUTION_COST);
                cells.addObject()
                        .put("ok", failure <= mostFailure && cost <= mostCost)
                        .put("text", "failure " + Numbers.figures(failure, 3) + ", cost " + Numbers.figures(cost, 3));
            }
        }
        return page;
    }

    private static double limit(Setting flag, double own) {
        return flag.present() ? flag.number() : own;
    }
}
