package dev.reprise.cli.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Timing;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.page.Page;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan as a table, as JSON and as a Gantt chart. */
final class PlanViews {
    private PlanViews() {}

    static String summary(Plan plan) {
        return Numbers.format(
                "Detection of a permanent fault: mean %.3f (bound %.3f), by any task %.3f. The table is %s long, with %s.",
                plan.detectionMean(),
                plan.detectionBoundMean(),
                plan.detectionAny(),
                time(plan.hyperperiod()),
                Numbers.count(plan.slots().size(), "slot"));
    }

    static TextTable table(Plan plan) {
        TextTable table = new TextTable(
                "task",
                "protection",
                "period",
                "wcet",
                "detection",
                "back to back",
                "bound",
                "voter",
                "latency",
                "slack",
                "restart fits");
        for (Plan.TaskPlan task : plan.tasks()) {
            Timing timing = task.timing();
            boolean twice = timing.protection() != Protection.NONE;
            table.row(
                    timing.name(),
                    Names.of(timing.protection())
                            + (twice && timing.placement() != Placement.SAME_CORE
                                    ? ", " + Names.of(timing.placement())
                                    : ""),
                    time(timing.period()),
                    time(timing.wcet()),
                    chance(twice, task.detection()),
                    chance(twice, task.detectionBackToBack()),
                    chance(twice, task.detectionBound()),
                    chance(timing.protection() == Protection.TEM, task.voteDetection()),
                    time(task.latency()),
                    time(task.slack()),
                    twice ? (task.restartFits() ? "yes" : "no") : "-");
        }
        return table;
    }

    static ObjectNode json(Plan plan) {
        ObjectNode json = Json.object().put("feasible", true).put("hyperperiod_us", micros(plan.hyperperiod()));
        json.put("detection_mean", plan.detectionMean())
                .put("detection_any", plan.detectionAny())
                .put("detection_bound_mean", plan.detectionBoundMean());
        ArrayNode tasks = json.putArray("tasks");
        for (Plan.TaskPlan task : plan.tasks()) {
            Timing timing = task.timing();
            ObjectNode entry = tasks.addObject()
                    .put("name", timing.name())
                    .put("protection", Names.of(timing.protection()))
                    .put("placement", Names.of(timing.placement()));
            entry.put("period_us", micros(timing.period()))
                    .put("wcet_us", micros(timing.wcet()))
                    .put("deadline_us", micros(timing.deadline()));
            entry.put("detection", task.detection())
                    .put("detection_back_to_back", task.detectionBackToBack())
                    .put("detection_bound", task.detectionBound());
            entry.put("latency_us", micros(task.latency()))
                    .put("slack_us", micros(task.slack()))
                    .put("restart_fits", task.restartFits());
            if (timing.protection() == Protection.TEM) {
                entry.put("vote_detection", task.voteDetection());
            }
        }
        ArrayNode slots = json.putArray("slots");
        plan.slots()
                .forEach(slot -> slots.addObject()
                        .put("task", plan.tasks().get(slot.task()).timing().name())
                        .put("job", slot.job())
                        .put("replica", slot.replica())
                        .put("start_us", Numbers.micros(slot.startNanos()))
                        .put("end_us", Numbers.micros(slot.endNanos())));
        ArrayNode tests = json.putArray("tests");
        plan.tests()
                .forEach(slot -> tests.addObject()
                        .put("start_us", Numbers.micros(slot.startNanos()))
                        .put("end_us", Numbers.micros(slot.endNanos())));
        return json;
    }

    static Page page(String name, Plan plan, List<String> changes) {
        Page page = new Page("Plan for " + name)
                .conclusion(
                        "good",
                        Stream.concat(Stream.of(summary(plan)), changes.stream())
                                .toList());
        ObjectNode chart = page.chart("lanes", "The table. Drag to zoom, and double-click to see all of it.")
                .put("x", "ms")
                .put("end", (double) plan.hyperperiod().toNanos() / 1e6);
        List<String> kinds = List.of("replica 1", "replica 2", "free for tests");
        List<String> colours = List.of("blue", "orange", "grey");
        IntStream.range(0, kinds.size())
                .forEach(i -> chart.withArray("kinds")
                        .addObject()
                        .put("label", kinds.get(i))
                        .put("colour", colours.get(i)));
        ArrayNode lanes = chart.putArray("lanes");
        plan.tasks()
                .forEach(task ->
                        lanes.addObject().put("label", task.timing().name()).putArray("bars"));
        plan.slots()
                .forEach(slot -> bar(lanes.get(slot.task()), slot.startNanos(), slot.endNanos(), slot.replica() - 1));
        ObjectNode tests = lanes.addObject().put("label", "(tests)");
        tests.putArray("bars");
        plan.tests().forEach(slot -> bar(tests, slot.startNanos(), slot.endNanos(), 2));
        return page.heading("Tasks").table(table(plan));
    }

    private static void bar(JsonNode lane, long start, long end, int kind) {
        lane.<ArrayNode>withArray("bars")
                .addArray()
                .add((double) start / 1e6)
                .add((double) end / 1e6)
                .add(kind);
    }

    private static String chance(boolean applies, double value) {
        return applies ? Numbers.format("%.4f", value) : "-";
    }

    private static String time(Duration time) {
        return Durations.format((double) time.toNanos());
    }

    private static BigDecimal micros(Duration time) {
        return Numbers.micros(time.toNanos());
    }
}
