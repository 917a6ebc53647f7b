package dev.reprise.cli.postmortem;

import dev.reprise.Verdict;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** What a report keeps of one task in one run. */
final class TaskDigest {
    final TaskHeader header;
    final long[] verdicts = new long[Verdict.values().length];
    final Histogram latency = new Histogram(2);

    /** The plotted signals, outputs first, by their places among the outputs and then the inputs. */
    final Map<Integer, Envelope> signals = new LinkedHashMap<>();

    long late;
    long worstNanos;

    private final int[] places;
    private final Kind[] kinds;
    private final Envelope[] envelopes;

    TaskDigest(TaskHeader header, int mostSignals, int spans) {
        this.header = header;
        places = IntStream.range(0, header.outputs().size() + header.inputs().size())
                .filter(place -> signal(place).kind() != Kind.SHAPE)
                .limit(mostSignals)
                .toArray();
        kinds = Arrays.stream(places).mapToObj(place -> signal(place).kind()).toArray(Kind[]::new);
        Arrays.stream(places).forEach(place -> signals.put(place, new Envelope(spans)));
        envelopes = signals.values().toArray(new Envelope[0]);
    }

    Signal signal(int place) {
        int outputs = header.outputs().size();
        return place < outputs ? header.outputs().get(place) : header.inputs().get(place - outputs);
    }

    long count(Verdict verdict) {
        return verdicts[verdict.ordinal()];
    }

    void add(JobRecord job) {
        verdicts[job.verdict.ordinal()]++;
        late += job.late ? 1 : 0;
        worstNanos = Math.max(worstNanos, job.latencyNanos);
        latency.recordValue(Math.max(1, Math.min(job.latencyNanos, 1L << 50)));
        for (int i = 0; i < places.length && !job.inputsMissing; i++) {
            long word = places[i] < job.outputs.length
                    ? job.outputs[places[i]]
                    : job.inputs[places[i] - job.outputs.length];
            envelopes[i].add(job.timeNanos, kinds[i].number(word));
        }
    }
}
