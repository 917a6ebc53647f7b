package dev.reprise.postmortem.internal.report;

import dev.reprise.Verdict;
import dev.reprise.internal.image.Part;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What a report keeps of one task in one run. */
final class TaskDigest {
    final TaskHeader header;
    final long[] verdicts = new long[Verdict.values().length];
    final Histogram latency = new Histogram(2);

    /** The plotted signals, outputs first. */
    final List<Plot> plots = new ArrayList<>();

    long late;
    long worstNanos;

    private final int mostSignals;
    private final int spans;
    /** Each plot by its signal's name. */
    private final Map<String, Plot> outputs = new HashMap<>();

    private final Map<String, Plot> inputs = new HashMap<>();

    private final IdentityHashMap<Plot, Changes> texts = new IdentityHashMap<>();

    /** A string, or a large constant such as a trajectory, is no number; so its plot counts how often it has changed. */
    private record Changes(String last, long count) {
        Changes then(Changes next) {
            return last.equals(next.last) ? this : new Changes(next.last, count + 1);
        }
    }

    /** @param place among the task's plain outputs or inputs; -1 for a part of an object */
    record Plot(Signal signal, boolean output, int place, Envelope envelope) {}

    TaskDigest(TaskHeader header, int mostSignals, int spans) {
        this.header = header;
        this.mostSignals = mostSignals;
        this.spans = spans;
        JobRecord blank = JobRecord.of(header);
        header.outputsOf(blank).forEach(part -> plotOf(part, true, part.place()));
        // Otherwise the inputs wait for the first job, so that they leave room for the outputs' parts.
        if (!header.hasObjectSignals()) {
            header.inputsOf(blank).forEach(part -> plotOf(part, false, part.place()));
        }
    }

    long count(Verdict verdict) {
        return verdicts[verdict.ordinal()];
    }

    boolean countsChanges(Plot plot) {
        return texts.containsKey(plot);
    }

    /** Whether many jobs had no value for it, as for an element of a list that is often empty. A line would invent them. */
    boolean isSparse(Plot plot) {
        return header.hasObjectSignals() && plot.envelope().samples() < latency.getTotalCount() * 3 / 4;
    }

    void add(JobRecord job) {
        verdicts[job.verdict.ordinal()]++;
        late += job.late ? 1 : 0;
        worstNanos = Math.max(worstNanos, job.latencyNanos);
        latency.recordValue(Math.max(1, Math.min(job.latencyNanos, 1L << 50)));
        if (job.inputsMissing) {
            return;
        } else if (header.hasObjectSignals()) {
            header.outputsOf(job).forEach(part -> add(part, true, job.timeNanos));
            header.inputsOf(job).forEach(part -> add(part, false, job.timeNanos));
            return;
        }
        for (Plot plot : plots) {
            plot.envelope()
                    .add(
                            job.timeNanos,
                            plot.signal().kind().number((plot.output() ? job.outputs : job.inputs)[plot.place()]));
        }
    }

    private void add(Part part, boolean output, long nanos) {
        Plot plot = plotOf(part, output, -1);
        String text = part.text();
        if (plot != null && text == null) {
            plot.envelope().add(nanos, part.signal().kind().number(part.word()));
        } else if (plot != null && text != null) {
            Changes changes = texts.merge(plot, new Changes(text, 0), Changes::then);
            plot.envelope().add(nanos, (double) changes.count());
        }
    }

    /** Null once there are enough plots. */
    private @Nullable Plot plotOf(Part part, boolean output, int place) {
        Map<String, Plot> byName = output ? outputs : inputs;
        if (plots.size() < mostSignals && (place >= 0 || !byName.containsKey(part.name()))) {
            Plot plot = new Plot(part.signal(), output, place, new Envelope(spans));
            plots.add(output ? (int) plots.stream().filter(Plot::output).count() : plots.size(), plot);
            byName.put(part.name(), plot);
        }
        return byName.get(part.name());
    }
}
