package dev.reprise.postmortem.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Health;
import dev.reprise.Incident;
import dev.reprise.Protection;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.injection.internal.text.TextTable;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.CoreRecord;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.retry.Rate;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import dev.reprise.postmortem.internal.page.Page;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.HistogramIterationValue;

/** Draws one run on a report's page. */
record RunSection(Page page, RunDigest run) {
    private static final int MOST_HISTOGRAMS = 16;

    void draw() {
        RunHeader header = run.header;
        page.heading("Run " + run.number);
        page.note("Started " + Instant.ofEpochMilli(header.wallClockMillis()) + " by the device's clock, on "
                + header.jvm() + ", " + header.architecture()
                + ". Times are seconds since then. Drag across a plot to zoom them all, and double-click to zoom out.");
        page.table(tasks());
        incidents();
        page.subheading("Cores");
        cores();
        page.subheading("Signals");
        run.tasks.forEach(this::signals);
        page.subheading("What the agent learned");
        learning();
        page.subheading("Latency");
        run.tasks.stream()
                .filter(task -> task.latency.getTotalCount() > 0)
                .limit(MOST_HISTOGRAMS)
                .forEach(this::latency);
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
                    time(task.latency.getValueAtPercentile(50)),
                    time(task.latency.getValueAtPercentile(99)),
                    time(task.worstNanos));
        }
        return table;
    }

    private void incidents() {
        TextTable table = new TextTable("time", "task", "job", "what happened");
        run.story()
                .forEach(incident -> table.row(
                        seconds(incident.time()),
                        incident.task().orElse(""),
                        incident.job().isPresent()
                                ? String.valueOf(incident.job().getAsLong())
                                : "",
                        incident.description()));
        if (table.rows().size() > 1) {
            page.subheading("Incidents").table(table);
        }
        long omitted =
                run.incidents.omitted() + run.coreChanges.omitted() + run.doubts.omitted() + run.warnings.omitted();
        if (omitted > 0) {
            page.note(Numbers.count(omitted, "incident")
                    + " from the middle of the run are left out; `reprise export --format jsonl` has them all.");
        }
    }

    private void cores() {
        ObjectNode chart = timed("lanes", "The state of each core, and the errors that it was blamed for");
        List<String> colours = List.of("green", "orange", "purple", "red", "grey");
        for (Health.CoreState state : Health.CoreState.values()) {
            chart.withArray("kinds")
                    .addObject()
                    .put("label", Names.of(state))
                    .put("colour", colours.get(state.ordinal()));
        }
        chart.withArray("kinds").addObject().put("label", "error").put("colour", "ink");
        for (int core = 0; core < run.firstStates.length; core++) {
            int number = run.header.cores()[core];
            ArrayNode bars = chart.withArray("lanes")
                    .addObject()
                    .put("label", "core " + number)
                    .putArray("bars");
            long since = run.firstNanos;
            Health.CoreState state = run.firstStates[core];
            for (CoreRecord change : run.coreChanges.kept()) {
                if (change.core() == core) {
                    bar(bars, since, change.timeNanos(), state.ordinal());
                    since = change.timeNanos();
                    state = change.state();
                }
            }
            bar(bars, since, run.lastNanos, state.ordinal());
            run.incidents.kept().stream()
                    .filter(incident -> incident.core().equals(OptionalInt.of(number)))
                    .forEach(incident ->
                            bar(bars, incident.time().toNanos(), incident.time().toNanos(), colours.size()));
        }
    }

    private void signals(TaskDigest task) {
        task.plots.forEach(plot -> {
            Signal signal = plot.signal();
            String labels = IntStream.range(0, Math.min(16, signal.labels().size()))
                    .mapToObj(i -> ", " + (i + 1) + " " + signal.labels().get(i))
                    .collect(Collectors.joining());
            ObjectNode chart = timed(
                            "lines",
                            task.header.name()
                                    + (plot.output() ? ", output `" : ", input `")
                                    + signal.name()
                                    + '`'
                                    + labels)
                    .put("y", signal.unit());
            if (task.countsChanges(plot)) {
                chart.put("y", "changes").put("step", true);
            } else if (task.isSparse(plot)) {
                chart.put("dots", true);
            }
            plot.envelope().plot(chart, signal.name());
            run.incidents.kept().stream()
                    .filter(incident -> incident.task().equals(Optional.of(task.header.name())))
                    .forEach(incident -> chart.withArray("marks")
                            .addArray()
                            .add((double) incident.time().toNanos() / 1e9)
                            .add(incident.kind() == Incident.Kind.RECOVERED ? "orange" : "red"));
        });
        if (run.tasks.indexOf(task) == run.tasks.size() - 1) {
            page.note(
                    "Orange lines mark recovered jobs, and red ones fail-safes. A long run keeps the least and the greatest value of each stretch, and only the"
                            + " first signals of each task are plotted; `reprise export` has every value.");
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

    private void latency(TaskDigest task) {
        ObjectNode chart = page.chart(
                        "lines", task.header.name() + ": jobs by the time from their start to their verdict")
                .put("x", "µs")
                .put("y", "jobs");
        ObjectNode series = chart.put("logX", true)
                .put("logY", true)
                .put("bars", true)
                .withArray("series")
                .addObject()
                .put("label", "jobs");
        for (HistogramIterationValue bucket :
                task.latency.logarithmicBucketValues(Math.max(16, task.latency.getMinValue()), 1.15)) {
            long count = bucket.getCountAddedInThisIterationStep();
            series.withArray("x").add((double) bucket.getValueIteratedTo() / 1e3);
            series.withArray("y").add(count == 0 ? null : Long.valueOf(count));
        }
    }

    private ObjectNode timed(String type, String caption) {
        long start = Math.max(0, run.firstNanos);
        return page.chart(type, caption)
                .put("group", "run " + run.number)
                .put("x", "s")
                .put("start", (double) start / 1e9)
                .put("end", (double) Math.max(run.lastNanos, start + 1_000_000) / 1e9);
    }

    private static void bar(ArrayNode bars, long start, long end, int kind) {
        bars.addArray().add((double) start / 1e9).add((double) end / 1e9).add(kind);
    }

    private static String time(long nanos) {
        return Durations.format((double) nanos);
    }
}
