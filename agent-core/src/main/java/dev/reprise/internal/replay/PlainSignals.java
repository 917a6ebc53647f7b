package dev.reprise.internal.replay;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lines up today's plain inputs and outputs with those that a journal recorded. */
final class PlainSignals {
    private final TaskHeader recorded;
    private final SignalFields inputs;
    private final SignalFields outputs;
    private final int[] inputPlaces;
    private final int[] outputPlaces;
    /** An input that is new today keeps the value that a new instance gives it. */
    private final long[] initial;

    PlainSignals(TaskHeader recorded, SignalFields inputs, SignalFields outputs, Object law, ReplayFindings findings) {
        this.recorded = recorded;
        this.inputs = inputs;
        this.outputs = outputs;
        initial = new long[inputs.words()];
        inputs.read(law, initial, 0);
        inputPlaces = placesIn(recorded.inputs(), inputs.signals());
        outputPlaces = placesIn(outputs.signals(), recorded.outputs());
        noteGone("input", recorded.inputs(), placesIn(inputs.signals(), recorded.inputs()), findings);
        noteGone("output", recorded.outputs(), outputPlaces, findings);
    }

    /** For each of some signals, the place of the one with its key among others, or -1. Those that share a key go in order. */
    static int[] placesIn(List<Signal> others, List<Signal> signals) {
        Map<Long, Deque<Integer>> places = new HashMap<>();
        for (int i = 0; i < others.size(); i++) {
            places.computeIfAbsent(others.get(i).key(), key -> new ArrayDeque<>(1))
                    .add(i);
        }
        return signals.stream()
                .map(signal -> places.get(signal.key()))
                .mapToInt(same -> same == null || same.isEmpty() ? -1 : same.remove())
                .toArray();
    }

    /** Gives a job the recorded time and plain inputs. Returns why it cannot, or null. */
    @Nullable
    String fill(JobInputs job, JobRecord record) {
        job.number = record.job;
        job.timeNanos = record.timeNanos;
        job.elapsedNanos = record.elapsedNanos;
        return fill(job, record.inputs);
    }

    @Nullable
    String fill(JobInputs job, long[] words) {
        for (int i = 0; i < inputPlaces.length; i++) {
            Signal signal = inputs.signals().get(i);
            Signal older = inputPlaces[i] < 0 ? signal : recorded.inputs().get(inputPlaces[i]);
            long word = inputPlaces[i] < 0 ? initial[i] : words[inputPlaces[i]];
            if (signal.lacks(older, word)) {
                return "input `" + signal.name() + "` was " + older.format(word) + ", which today's code lacks";
            }
            job.inputs[i] = signal.wordFor(older, word);
        }
        return null;
    }

    /** @param at where today's outputs start among the words */
    Rerun.@Nullable Mismatch compareOutputs(JobRecord record, long[] words, int at, Tolerance tolerance) {
        for (int i = 0; i < outputPlaces.length; i++) {
            if (outputPlaces[i] >= 0) {
                Signal older = recorded.outputs().get(i);
                Signal signal = outputs.signals().get(outputPlaces[i]);
                long is = words[at + outputPlaces[i]];
                boolean equal =
                        is == signal.wordFor(older, record.outputs[i]) && !signal.lacks(older, record.outputs[i]);
                if (equal && tolerance.isNone()) {
                    continue;
                }
                Part recordedPart = new Part(older, record.outputs[i], null, i);
                Part replayedPart = new Part(signal, is, null, i);
                if (!tolerance.accepts(recordedPart, replayedPart) && !equal) {
                    return Rerun.mismatch(recordedPart, replayedPart);
                }
            }
        }
        return null;
    }

    private void noteGone(String what, List<Signal> signals, int[] places, ReplayFindings findings) {
        IntStream.range(0, places.length)
                .filter(i -> places[i] < 0)
                .limit(3)
                .forEach(i -> findings.note("Task " + recorded.name() + ": the recorded " + what + " `"
                        + signals.get(i).name() + "` is gone today."));
    }
}
