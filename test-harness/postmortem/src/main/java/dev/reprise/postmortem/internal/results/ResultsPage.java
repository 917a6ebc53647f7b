package dev.reprise.postmortem.internal.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.campaign.Results;
import dev.reprise.injection.internal.model.Interval;
import dev.reprise.injection.internal.model.Tally;
import dev.reprise.injection.internal.model.TrialOutcome;
import dev.reprise.postmortem.internal.page.Page;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A campaign's results as a page of charts. */
final class ResultsPage {
    private static final int MOST_CURVES = 12;

    private ResultsPage() {}

    static Page of(Results results) {
        Page page = new Page("Fault-injection campaign").note(results.shared());
        ObjectNode shares = page.chart("shares", "Outcomes, as shares of the trials");
        List.of("wrong output", "fail-safe", "recovered", "no effect").forEach(shares.putArray("parts")::add);
        ObjectNode intervals = page.chart(
                "intervals",
                "Trials with a wrong output, with 95% intervals. Where there was none, the line ends at the upper bound.");
        ObjectNode detection = page.chart(
                "lines", "Time from the start of a fault to the agent's first report, among the trials that had one");
        detection.put("x", "µs").put("logX", true).put("y", "share").put("step", true);
        for (int i = 0; i < results.cells().size(); i++) {
            Tally tally = results.tallies().get(i);
            String label = CellLabel.of(results.swept(), results.cells().get(i)::get);
            ArrayNode counts =
                    shares.withArray("rows").addObject().put("label", label).putArray("counts");
            Arrays.stream(TrialOutcome.values()).forEach(outcome -> counts.add(tally.count(outcome)));
            Interval interval = tally.interval(TrialOutcome.WRONG_OUTPUT);
            intervals
                    .withArray("rows")
                    .addObject()
                    .put("label", label)
                    .put("low", interval.low())
                    .put("high", interval.high())
                    .put(
                            "value",
                            (double) tally.count(TrialOutcome.WRONG_OUTPUT) / (double) Math.max(1, tally.trials()));
            if (!tally.detections().isEmpty() && detection.withArray("series").size() < MOST_CURVES) {
                curve(detection.withArray("series").addObject().put("label", label), tally);
            }
        }
        page.heading("Counts").table(results.table());
        results.rerun().ifPresent(page::note);
        return page;
    }

    private static void curve(ObjectNode series, Tally tally) {
        double all = (double)
                tally.detections().values().stream().mapToLong(Long::longValue).sum();
        long seen = 0;
        for (Map.Entry<Integer, Long> bucket : tally.detections().entrySet()) {
            seen += bucket.getValue();
            series.withArray("x").add(Tally.bucketNanos(bucket.getKey()) / 1e3);
            series.withArray("y").add((double) seen / all);
        }
    }
}
