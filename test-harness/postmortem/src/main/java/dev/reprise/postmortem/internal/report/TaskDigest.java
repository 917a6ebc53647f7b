package dev.reprise.postmortem.internal.report;

import dev.reprise.Verdict;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Signal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What a report keeps of one task in one run. */
final class TaskDigest {
    private static final int MOST_STRETCHES = 400;

    /** What became of a job. The later is drawn over the earlier. */
    enum Fate {
        RAN("delivered", "green"),
        DOUBTED("in doubt", "purple"),
        RECOVERED("recovered", "orange"),
        FAILED("fail-safe", "red");

        final String label;
        final String colour;

        Fate(String label, String colour) {
            this.label = label;
            this.colour = colour;
        }
    }

    final TaskHeader header;
    final Map<Fate, Stretches> fates = new EnumMap<>(Fate.class);
    final Lanes lanes;
    final List<LinkDigest> links;
    final long[] verdicts = new long[Verdict.values().length];
    final Histogram latency = new Histogram(2);

    /** The plotted signals, outputs first. */
    final List<Plot> plots = new ArrayList<>();

    /** By name: the chosen parts of the state, and today's outputs, if there is a replay. */
    final Map<String, Plot> state = new LinkedHashMap<>();

    final Map<String, Plot> replayed = new HashMap<>();

    /** The outputs that today's code gives otherwise. */
    final Set<String> differing = new HashSet<>();

    /** Those that only it has. */
    final Set<String> added = new LinkedHashSet<>();

    long late;
    long worstNanos;
    long jobsInDoubt;

    // The first job and the last, or -1; and when they started.
    long firstJob = -1;
    long lastJob = -1;
    long firstNanos;
    long lastNanos;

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
        lanes = new Lanes(header.periodNanos());
        links = header.links().stream().map(LinkDigest::new).toList();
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

    /** The histogram rounds up, but no percentile may seem worse than the worst. */
    long latencyAt(double percentile) {
        return Math.min(worstNanos, latency.getValueAtPercentile(percentile));
    }

    boolean countsChanges(Plot plot) {
        return texts.containsKey(plot);
    }

    /** Whether many jobs had no value for it, as for an element of a list that is often empty. A line would invent them. */
    boolean isSparse(Plot plot) {
        return header.hasObjectSignals() && plot.envelope().samples() < latency.getTotalCount() * 3 / 4;
    }

    /** Marks the period from this time on. */
    void mark(Fate fate, long timeNanos) {
        fates.computeIfAbsent(fate, key -> new Stretches(MOST_STRETCHES, header.periodNanos() / 2))
                .add(timeNanos, timeNanos + header.periodNanos());
    }

    /** Keeps each job's values around the present one, as long as there is room. */
    void keepDetail() {
        plots.forEach(plot -> plot.envelope().keepDetail());
    }

    void add(JobRecord job) {
        firstNanos = firstJob < 0 ? job.timeNanos : firstNanos;
        firstJob = firstJob < 0 ? job.job : firstJob;
        lastJob = job.job;
        lastNanos = job.timeNanos;
        mark(
                switch (job.verdict) {
                    case FAIL_SAFE -> Fate.FAILED;
                    case RECOVERED -> Fate.RECOVERED;
                    default -> Fate.RAN;
                },
                job.timeNanos);
        lanes.add(job);
        for (int link = 0; job.kept && link < links.size(); link++) {
            links.get(link).fed(job.timeNanos, job.feeds.ageNanos(link));
        }
        verdicts[job.verdict.ordinal()]++;
        late += job.late ? 1 : 0;
        worstNanos = Math.max(worstNanos, job.latencyNanos);
        latency.recordValue(Math.max(1, Math.min(job.latencyNanos, 1L << 50)));
        addReplay(job);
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

    private void addReplay(JobRecord job) {
        Map<String, Long> recorded = new HashMap<>();
        (job.replayed.isEmpty() ? List.<Part>of() : header.outputsOf(job))
                .forEach(part -> recorded.put(part.name(), part.word()));
        for (Part part : job.replayed) {
            addNumber(replayed, part, job.timeNanos);
            Long word = recorded.get(part.name());
            if (replayed.containsKey(part.name())
                    && (word == null ? !outputs.containsKey(part.name()) : word != part.word())) {
                (word == null ? added : differing).add(part.name());
            }
        }
        job.state.forEach(part -> addNumber(state, part, job.timeNanos));
    }

    private void addNumber(Map<String, Plot> byName, Part part, long nanos) {
        if (part.text() == null && (byName.size() < mostSignals || byName.containsKey(part.name()))) {
            byName.computeIfAbsent(part.name(), name -> new Plot(part.signal(), false, -1, new Envelope(spans)))
                    .envelope()
                    .add(nanos, part.signal().kind().number(part.word()));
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
