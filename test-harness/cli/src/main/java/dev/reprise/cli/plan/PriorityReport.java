package dev.reprise.cli.plan;

import static dev.reprise.cli.plan.Figures.chance;
import static dev.reprise.cli.plan.Figures.micros;
import static dev.reprise.cli.plan.Figures.time;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Protection;
import dev.reprise.cli.plan.Figures.Column;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.kernel.plan.PreemptivePlan;
import dev.reprise.kernel.plan.PreemptivePlan.TaskPlan;
import dev.reprise.postmortem.internal.format.Json;
import dev.reprise.postmortem.internal.page.Page;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Priorities and response times as text, as JSON and as a chart.
 *
 * @param faultInterval the one that was asked for, if any
 */
record PriorityReport(PreemptivePlan plan, Optional<Duration> faultInterval) implements PlanReport {
    @Override
    public List<Allocation> allocations() {
        return Allocation.ofEach(
                plan,
                PreemptivePlan::withOneCoreFewer,
                each -> new Allocation(
                        each.cores(),
                        each.tasks().stream().map(PriorityReport::entry).toList()));
    }

    @Override
    public TextTable table() {
        boolean chained = plan.tasks().stream().anyMatch(task -> task.age().isPresent());
        return allocations()
                .get(0)
                .table(
                        plan.tasks(),
                        List.of(
                                new Column<>("priority", task -> String.valueOf(task.priority())),
                                new Column<>(
                                        "deadline", task -> time(task.timing().deadline())),
                                new Column<>("response", task -> time(task.response())),
                                new Column<>("offset", chained, task -> time(task.offset())),
                                new Column<>("replica 2 at", task -> waits(task) ? time(task.secondOffset()) : "-"),
                                new Column<>(
                                        "detection",
                                        task -> chance(
                                                task.timing().protection() != Protection.NONE, task.detection())),
                                new Column<>("jitter", task -> time(task.jitter())),
                                new Column<>("age", chained, task -> time(task.age()))));
    }

    @Override
    public List<String> conclusions() {
        return List.of(
                "Every job meets its deadline, "
                        + faultInterval
                                .map(interval -> "with a fault every " + time(interval) + '.')
                                .orElse("with no fault; --fault-interval adds recoveries to the responses."),
                plan.shortestFaultInterval()
                        .map(least -> least.isZero()
                                ? "No task has a reserve, so the plan allows no time for recovery."
                                : "The shortest fault interval that the tasks survive is " + Durations.exact(least)
                                        + ", with their replicas back to back.")
                        .orElse(
                                "Even one recovery can make a job miss; --fault-interval asks for a plan that has the time."));
    }

    @Override
    public ObjectNode json() {
        ObjectNode json = Json.object().put("feasible", true);
        faultInterval.ifPresent(interval -> json.put("fault_interval_us", micros(interval)));
        plan.shortestFaultInterval().ifPresent(least -> json.put("shortest_fault_interval_us", micros(least)));
        ArrayNode tasks = json.putArray("tasks");
        for (TaskPlan task : plan.tasks()) {
            ObjectNode entry = entry(task)
                    .addTo(tasks)
                    .put("priority", task.priority())
                    .put("response_us", micros(task.response()))
                    .put("reserve_us", micros(task.reserve()))
                    .put("offset_us", micros(task.offset()))
                    .put("second_offset_us", micros(task.secondOffset()))
                    .put("latency_us", micros(task.latency()))
                    .put("detection", task.detection())
                    .put("jitter_us", micros(task.jitter()));
            task.age().ifPresent(age -> entry.put("age_us", micros(age)));
        }
        return json;
    }

    @Override
    public void draw(Page page) {
        ObjectNode chart = page.chart("lanes", "When each task's jobs run, between their release and their deadline.")
                .put("x", "% of the deadline")
                .put("end", 100);
        Figures.kind(chart, "a job, back to back", "blue");
        Figures.kind(chart, "replica 2, if it waits", "orange");
        for (TaskPlan task : plan.tasks()) {
            JsonNode lane = Figures.lane(chart, task.timing().name());
            Figures.bar(lane, percent(task, task.offset()), percent(task, task.response()), 0);
            if (waits(task)) {
                Figures.bar(lane, percent(task, task.secondOffset()), percent(task, task.latency()), 1);
            }
        }
    }

    private static Allocation.Entry entry(TaskPlan task) {
        return new Allocation.Entry(task.timing(), task.core(), task.partners());
    }

    private static boolean waits(TaskPlan task) {
        return !task.secondOffset().equals(task.offset());
    }

    private static double percent(TaskPlan task, Duration time) {
        return 100.0
                * (double) time.toNanos()
                / (double) task.timing().deadline().toNanos();
    }
}
