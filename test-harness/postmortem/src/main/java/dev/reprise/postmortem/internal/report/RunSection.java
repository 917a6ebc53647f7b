package dev.reprise.postmortem.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Health;
import dev.reprise.Protection;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.postmortem.internal.page.Page;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Draws one run on a report's page. */
record RunSection(Page page, RunDigest run) {
    /** With more tasks than this, each one's plots start folded. */
    private static final int MOST_UNFOLDED = 4;

    void draw() {
        RunHeader header = run.header;
        page.heading("Run " + run.number);
        page.note("Started " + Instant.ofEpochMilli(header.wallClockMillis()) + " by the device's clock, on "
                + header.jvm() + ", " + header.architecture()
                + ". Times are seconds since then. Drag across a plot to zoom them all, and double-click to zoom out.");
        page.table(tasks());

        page.within("section", Map.of("id", Places.timeline(run)), () -> {
            page.subheading("Timeline");
            verdicts();
            cores();
        });
        IncidentList incidents = new IncidentList(page, run);
        chains(incidents);
        incidents.draw();
        page.subheading("Each task");
        page.note(
                "Orange marks recovered jobs, red fail-safes, and purple jobs in doubt. Away from its first incidents, a long run keeps only the least and the greatest value of each stretch. Only the first signals of each task are plotted; `reprise export` has every value.");
        run.tasks.forEach(task -> new TaskSection(page, run, task).draw(run.tasks.size() <= MOST_UNFOLDED));
        page.subheading("What the agent learned");
        learning();
    }

    static String seconds(Duration time) {
        return Numbers.format("%.6f s", (double) time.toNanos() / 1e9);
    }

    private TextTable tasks() {
        TextTable table = new TextTable(
                "task",
                "protection",
                "period",
                "delivered",
                "recovered",
                "fail-safes",
                "late",
                "median latency",
                "p99",
                "worst");
        for (TaskDigest task : run.tasks) {
            Rules rules = task.header.rules();
            String protection = rules.protection() == Protection.NONE
                    ? "none"
                    : Names.of(rules.protection()) + ", " + Names.of(task.header.placement()) + ", guard "
                            + Names.of(rules.guard());
            table.row(
                    task.header.name(),
                    protection,
                    time(task.header.periodNanos()),
                    task.count(Verdict.DELIVERED),
                    task.count(Verdict.RECOVERED),
                    task.count(Verdict.FAIL_SAFE),
                    task.late,
                    time(task.latencyAt(50)),
                    time(task.latencyAt(99)),
                    time(task.worstNanos));
        }
        return table;
    }

    private void chains(IncidentList incidents) {
        TextTable table = new TextTable("producer", "consumer", "max-age", "oldest used", "stale jobs");
        run.tasks.forEach(task -> task.links.forEach(link -> table.row(
                run.header.tasks().get(link.header.producer()).name(),
                task.header.name(),
                time(link.header.maxAgeNanos()),
                link.oldestNanos < 0 ? "" : time(link.oldestNanos),
                link.staleJobs)));
        if (table.rows().size() > 1) {
            page.subheading("Chains").table(table);
        }
        if (!run.spreads().isEmpty()) {
            page.within(
                    "ul",
                    Map.of("class", "scroll"),
                    () -> run.spreads()
                            .forEach(spread -> page.within("li", Map.of(), () -> {
                                incidents.link(spread.origin, seconds(spread.origin.time()));
                                page.text(": " + spread.inWords() + '.');
                            })));
        }
    }

    private void verdicts() {
        ObjectNode chart = timed("lanes", "What became of each task's jobs. In a gap, none is on record")
                .put("marking", true);
        Stream.of(TaskDigest.Fate.values()).forEach(fate -> kind(chart, fate.label, fate.colour));
        for (TaskDigest task : run.tasks) {
            ArrayNode bars = row(chart, task.header.name());
            task.fates.forEach((fate, stretches) -> stretches.draw(bars, fate.ordinal()));
        }
    }

    private void cores() {
        ObjectNode chart = timed("lanes", "The state of each core, and the errors that it was blamed for");
        List<String> colours = List.of("green", "orange", "purple", "red", "grey");
        for (Health.CoreState state : Health.CoreState.values()) {
            kind(chart, Names.of(state), colours.get(state.ordinal()));
        }
        kind(chart, "error", "ink");
        for (int core = 0; core < run.firstStates.length; core++) {
            ArrayNode bars = row(chart, "core " + run.header.cores()[core]);
            long since = run.firstNanos;
            Health.CoreState state = run.firstStates[core];
            for (CoreRecord change : run.coreChanges.kept()) {
                if (change.core() == core) {
                    Stretches.draw(bars, since, change.timeNanos(), state.ordinal());
                    since = change.timeNanos();
                    state = change.state();
                }
            }
            Stretches.draw(bars, since, run.lastNanos, state.ordinal());
            run.errorTimes[core].draw(bars, colours.size());
        }
    }

    private void learning() {
        if (!run.retryPeriods.isEmpty()) {
            run.retryPeriods.plot(
                    timed("lines", "The retry period chosen at each error")
                            .put("y", "µs")
                            .put("dots", true),
                    "retry period");
        }
        for (int core = 0; core < run.estimates.length; core++) {
            if (core > 0 && run.errorsByCore[core] == 0) {
                continue;
            }
            ObjectNode chart = timed(
                            "lines",
                            "Core " + run.header.cores()[core]
                                    + ": estimated mean times between faults, and lengths of their phases")
                    .put("y", "s")
                    .put("logY", true)
                    .put("step", true);
            for (Rate rate : Rate.values()) {
                run.estimates[core][rate.ordinal()].plot(chart, rate.key());
            }
        }
    }

    private ObjectNode timed(String type, String caption) {
        return timed(page, run, type, caption);
    }

    /** A chart over the run's time, which zooms with the run's others. */
    static ObjectNode timed(Page page, RunDigest run, String type, String caption) {
        long start = Math.max(0, run.firstNanos);
        return page.chart(type, caption)
                .put("group", Places.group(run))
                .put("x", "s")
                .put("start", (double) start / 1e9)
                .put("end", (double) Math.max(run.lastNanos, start + 1_000_000) / 1e9);
    }

    /** Adds the next kind of bar to a chart of lanes. */
    static void kind(ObjectNode chart, String label, String colour) {
        chart.withArray("kinds").addObject().put("label", label).put("colour", colour);
    }

    /** Adds a row to a chart of lanes, and returns its bars. */
    static ArrayNode row(ObjectNode chart, String label) {
        return chart.withArray("lanes").addObject().put("label", label).putArray("bars");
    }

    private static String time(long nanos) {
        return Durations.format((double) nanos);
    }
}
