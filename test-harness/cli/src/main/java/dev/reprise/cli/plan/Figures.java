package dev.reprise.cli.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** How the reports of plans write their figures and bars. */
final class Figures {
    private Figures() {}

    /** A column of a table of tasks. It is left out unless it is shown. */
    record Column<T>(String heading, boolean shown, Function<T, String> cell) {
        Column(String heading, Function<T, String> cell) {
            this(heading, true, cell);
        }
    }

    /** Adds a kind of bar to a chart of lanes. */
    static void kind(ObjectNode chart, String label, String colour) {
        chart.withArray("kinds").addObject().put("label", label).put("colour", colour);
    }

    static JsonNode lane(ObjectNode chart, String label) {
        ObjectNode lane = chart.withArray("lanes").addObject().put("label", label);
        lane.putArray("bars");
        return lane;
    }

    static void bar(JsonNode lane, double start, double end, int kind) {
        lane.<ArrayNode>withArray("bars").addArray().add(start).add(end).add(kind);
    }

    static String chance(boolean applies, double value) {
        return applies ? Numbers.format("%.4f", value) : "-";
    }

    static String time(Duration time) {
        return Durations.format((double) time.toNanos());
    }

    static String time(Optional<Duration> time) {
        return time.map(Figures::time).orElse("-");
    }

    static BigDecimal micros(Duration time) {
        return Numbers.micros(time.toNanos());
    }
}
