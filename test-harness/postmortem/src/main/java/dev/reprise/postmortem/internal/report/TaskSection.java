package dev.reprise.postmortem.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reprise.Verdict;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.postmortem.internal.page.Page;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.HistogramIterationValue;

/** Draws the plots of one task in one run. */
record TaskSection(Page page, RunDigest run, TaskDigest task) {
    private static final int MOST_LABELS = 16;

    void draw(boolean open) {
        String trouble = Stream.of(
                        count(task.count(Verdict.RECOVERED), "recovered"),
                        count(task.count(Verdict.FAIL_SAFE), "failed safe"),
                        count(task.jobsInDoubt, "in doubt"))
                .collect(Collectors.joining());
        page.fold(
                Places.of(run, task),
                task.header.name() + ": " + Numbers.count(task.latency.getTotalCount(), "job") + trouble,
                open,
                () -> {
                    task.state.values().forEach(plot -> signal(plot, "state"));
                    task.added.stream()
                            .map(task.replayed::get)
                            .filter(Objects::nonNull)
                            .forEach(plot -> signal(plot, "today's new output"));
                    task.plots.forEach(plot -> signal(plot, plot.output() ? "output" : "input"));
                    task.links.forEach(this::ages);
                    if (!task.lanes.cores().isEmpty()) {
                        lanes();
                    }
                    if (task.latency.getTotalCount() > 0) {
                        latency();
                    }
                });
    }

    private void signal(TaskDigest.Plot plot, String what) {
        Signal signal = plot.signal();
        String labels = IntStream.range(0, Math.min(MOST_LABELS, signal.labels().size()))
                .mapToObj(i -> ", " + (i + 1) + " " + signal.labels().get(i))
                .collect(Collectors.joining());
        ObjectNode chart = marked(task.header.name() + ", " + what + " `" + signal.name() + '`' + labels)
                .put("y", signal.unit());
        if (task.countsChanges(plot)) {
            chart.put("y", "changes").put("step", true);
        } else if (task.isSparse(plot)) {
            chart.put("dots", true);
        }
        TaskDigest.Plot replayed =
                plot.output() && task.differing.contains(signal.name()) ? task.replayed.get(signal.name()) : null;
        plot.envelope().plot(chart, replayed == null ? signal.name() : "recorded");
        if (replayed != null) {
            replayed.envelope().plot(chart, "today's code");
        }
    }

    private void ages(LinkDigest link) {
        if (!link.ages.isEmpty()) {
            String caption = task.header.name() + ": the age of its input from "
                    + run.header.tasks().get(link.header.producer()).name() + ", whose max-age is "
                    + Durations.format((double) link.header.maxAgeNanos());
            link.ages.plot(marked(caption).put("y", "ms"), "age");
        }
    }

    private void lanes() {
        ObjectNode chart = RunSection.timed(
                page, run, "lanes", task.header.name() + ", where its replicas ran: " + task.lanes.inWords());
        Stream.of(Lanes.Use.values()).forEach(use -> RunSection.kind(chart, use.label, use.colour));
        task.lanes.cores().forEach((core, uses) -> {
            ArrayNode bars = RunSection.row(chart, "core " + run.header.cores()[core]);
            uses.forEach((use, stretches) -> stretches.draw(bars, use.ordinal()));
        });
    }

    private void latency() {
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

    /** A chart of lines, which is shaded where the task's row of the run's timeline shows trouble. */
    private ObjectNode marked(String caption) {
        return RunSection.timed(page, run, "lines", caption).put("marks", run.tasks.indexOf(task));
    }

    private static String count(long jobs, String what) {
        return jobs == 0 ? "" : Numbers.format(", %,d %s", jobs, what);
    }
}
