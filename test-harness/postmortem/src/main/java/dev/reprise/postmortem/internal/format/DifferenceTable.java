package dev.reprise.postmortem.internal.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.OutputDifference;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import java.util.Comparator;
import java.util.List;

/** How far the outputs of changed code are from others, for people and as JSON. */
public final class DifferenceTable {
    private DifferenceTable() {}

    /** The most different first. */
    public static TextTable of(List<OutputDifference> differences, int mostRows) {
        TextTable table = new TextTable("task", "output", "jobs that differ", "typical", "greatest", "at job");
        differences.stream()
                .sorted(Comparator.comparing(each -> each.jobs() == 0))
                .limit(mostRows)
                .forEach(each -> table.row(
                        each.task(),
                        each.output(),
                        each.jobs(),
                        figure(each.typical()),
                        figure(each.greatest()),
                        each.job() < 0 ? "" : String.valueOf(each.job())));
        return table;
    }

    public static ObjectNode json(OutputDifference difference) {
        return Json.object()
                .put("task", difference.task())
                .put("output", difference.output())
                .put("jobs", difference.jobs())
                .put("typical", Double.isNaN(difference.typical()) ? null : Double.valueOf(difference.typical()))
                .put("greatest", Double.isNaN(difference.greatest()) ? null : Double.valueOf(difference.greatest()))
                .put("job", JsonParts.numberOrNull(difference.job()));
    }

    private static String figure(double difference) {
        return Double.isNaN(difference) ? "no number" : difference == 0 ? "0" : Numbers.format("%.3g", difference);
    }
}
