package dev.reprise.cli.plan;

import static dev.reprise.cli.plan.Figures.chance;
import static dev.reprise.cli.plan.Figures.micros;
import static dev.reprise.cli.plan.Figures.time;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Protection;
import dev.reprise.cli.plan.Figures.Column;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.kernel.plan.Plan;
import dev.reprise.kernel.plan.Plan.TaskPlan;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.page.Page;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Cyclic tables as text, as JSON and as Gantt charts. */
record TableReport(Plan plan) implements PlanReport {
    /** Jitter of more than this share of a period is pointed out. */
    private static final double UNEVEN = 0.1;

    @Override
    public List<Allocation> allocations() {
        return Allocation.ofEach(
                plan,
                Plan::withOneCoreFewer,
                each -> new Allocation(
                        each.cores(),
                        each.tasks().stream().map(TableReport::entry).toList()));
    }

    @Override
    public TextTable table() {
        boolean chained = plan.tasks().stream().anyMatch(task -> task.age().isPresent());
        return allocations()
                .get(0)
                .table(
                        plan.tasks(),
                        List.of(
                                new Column<>("detection", task -> chance(twice(task), task.detection())),
                                new Column<>("back to back", task -> chance(twice(task), task.detectionBackToBack())),
                                new Column<>("bound", task -> chance(twice(task), task.detectionBound())),
                                new Column<>("voter", task -> chance(votes(task), task.voteDetection())),
                                new Column<>("latency", task -> time(task.latency())),
                                new Column<>("slack", task -> time(task.slack())),
                                new Column<>(
                                        "restart fits",
                                        task -> twice(task) ? (task.restartFits() ? "yes" : "no") : "-"),
                                new Column<>("jitter", task -> time(task.jitter())),
                                new Column<>("age", chained, task -> time(task.age()))));
    }

    @Override
    public List<String> conclusions() {
        String summary = Numbers.format(
                "Detection of a permanent fault: mean %.3f (bound %.3f), by any task %.3f. The table is %s long, with %s.",
                plan.detectionMean(),
                plan.detectionBoundMean(),
                plan.detectionAny(),
                time(plan.hyperperiod()),
                Numbers.count(plan.slots().size(), "slot"));
        return Stream.concat(Stream.of(summary), unevenSampling().stream()).toList();
    }

    @Override
    public ObjectNode json() {
        ObjectNode json = Json.object().put("feasible", true).put("hyperperiod_us", micros(plan.hyperperiod()));
        json.put("detection_mean", plan.detectionMean())
                .put("detection_any", plan.detectionAny())
                .put("detection_bound_mean", plan.detectionBoundMean());
        ArrayNode tasks = json.putArray("tasks");
        plan.tasks().forEach(task -> addFigures(task, entry(task).addTo(tasks)));
        ArrayNode slots = json.putArray("slots");
        for (Plan.Slot slot : plan.slots()) {
            ObjectNode entry = slots.addObject()
                    .put("task", plan.tasks().get(slot.task()).timing().name())
                    .put("job", slot.job())
                    .put("replica", slot.replica());
            addSpan(entry, slot.startNanos(), slot.endNanos(), slot.core());
        }
        ArrayNode tests = json.putArray("tests");
        for (int core = 0; core < plan.cores(); core++) {
            for (Plan.TestSlot slot : plan.tests(core)) {
                addSpan(tests.addObject(), slot.startNanos(), slot.endNanos(), core);
            }
        }
        return json;
    }

    @Override
    public void draw(Page page) {
        for (int core = 0; core < plan.cores(); core++) {
            String caption = plan.cores() == 1 ? "The table." : "Core " + core + '.';
            ObjectNode chart = page.chart(
                            "lanes", caption + (core == 0 ? " Drag to zoom, and double-click to see all of it." : ""))
                    .put("x", "ms")
                    .put("group", "table")
                    .put("end", millis(plan.hyperperiod().toNanos()));
            drawCore(chart, core);
        }
    }

    private void drawCore(ObjectNode chart, int core) {
        Figures.kind(chart, "replica 1", "blue");
        Figures.kind(chart, "replica 2", "orange");
        boolean third = plan.tasks().stream().anyMatch(task -> task.partners().size() == 2);
        if (third) {
            Figures.kind(chart, "replica 3", "green");
        }
        Figures.kind(chart, "free for tests", "grey");
        Map<Integer, JsonNode> lanes = new HashMap<>();
        for (int index = 0; index < plan.tasks().size(); index++) {
            TaskPlan task = plan.tasks().get(index);
            if (task.core() == core || task.partners().contains(core)) {
                lanes.put(index, Figures.lane(chart, task.timing().name()));
            }
        }
        for (Plan.Slot slot : plan.slots()) {
            JsonNode lane = lanes.get(slot.task());
            if (lane != null && slot.core() == core) {
                Figures.bar(lane, millis(slot.startNanos()), millis(slot.endNanos()), slot.replica() - 1);
            }
        }
        JsonNode tests = Figures.lane(chart, "(tests)");
        plan.tests(core)
                .forEach(slot -> Figures.bar(tests, millis(slot.startNanos()), millis(slot.endNanos()), third ? 3 : 2));
    }

    private Optional<String> unevenSampling() {
        List<TaskPlan> uneven =
                plan.tasks().stream().filter(task -> jitterShare(task) > UNEVEN).toList();
        return uneven.stream()
                .max(Comparator.comparingDouble(TableReport::jitterShare))
                .map(worst -> "Sampling is uneven for "
                        + (uneven.size() == 1 ? "" : Numbers.count(uneven.size(), "task") + ", and most for ")
                        + worst.timing()
                        + ", whose starts vary by " + time(worst.jitter()) + " in a period of "
                        + time(worst.timing().period())
                        + ". A max-jitter column, or --max-jitter, limits that.");
    }

    private static void addFigures(TaskPlan task, ObjectNode json) {
        json.put("detection", task.detection())
                .put("detection_back_to_back", task.detectionBackToBack())
                .put("detection_bound", task.detectionBound())
                .put("latency_us", micros(task.latency()))
                .put("slack_us", micros(task.slack()))
                .put("restart_fits", task.restartFits())
                .put("jitter_us", micros(task.jitter()));
        task.age().ifPresent(age -> json.put("age_us", micros(age)));
        if (votes(task)) {
            json.put("vote_detection", task.voteDetection());
        }
    }

    private static void addSpan(ObjectNode json, long startNanos, long endNanos, int core) {
        json.put("start_us", Numbers.micros(startNanos))
                .put("end_us", Numbers.micros(endNanos))
                .put("core", core);
    }

    private static Allocation.Entry entry(TaskPlan task) {
        return new Allocation.Entry(task.timing(), task.core(), task.partners());
    }

    private static double jitterShare(TaskPlan task) {
        return (double) task.jitter().toNanos()
                / (double) task.timing().period().toNanos();
    }

    private static boolean twice(TaskPlan task) {
        return task.timing().protection() != Protection.NONE;
    }

    private static boolean votes(TaskPlan task) {
        return task.timing().protection() == Protection.TEM;
    }

    private static double millis(long nanos) {
        return (double) nanos / 1e6;
    }
}
