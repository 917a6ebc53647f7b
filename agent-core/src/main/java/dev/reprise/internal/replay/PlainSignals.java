package dev.reprise.internal.replay;

import dev.reprise.internal.journal.JobRecord;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.migration.PlainInputs;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lines up today's plain inputs and outputs with those that a journal recorded. */
final class PlainSignals {
    private final TaskHeader recorded;
    private final PlainInputs inputs;
    private final SignalFields outputs;
    private final int[] outputPlaces;

    PlainSignals(TaskHeader recorded, SignalFields inputs, SignalFields outputs, Object law, ReplayFindings findings) {
        this.recorded = recorded;
        this.inputs = new PlainInputs(recorded.inputs(), inputs, law);
        this.outputs = outputs;

        outputPlaces = PlainInputs.placesIn(outputs.signals(), recorded.outputs());
        noteGone("input", recorded.inputs(), PlainInputs.placesIn(inputs.signals(), recorded.inputs()), findings);
        noteGone("output", recorded.outputs(), outputPlaces, findings);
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
        return inputs.map(words, job.inputs, name -> false);
    }

    /** Today's plain outputs, which start at some place among the words. */
    List<Part> outputsIn(long[] words, int at) {
        return Part.ofEach(outputs.signals(), Arrays.copyOfRange(words, at, at + outputs.words())).stream()
                .filter(part -> !part.isShape())
                .toList();
    }

    /** @param at where today's outputs start among the words */
    Rerun.@Nullable Mismatch compareOutputs(JobRecord record, long[] words, int at, Tolerance tolerance) {
        for (int i = 0; i < outputPlaces.length; i++) {
            if (outputPlaces[i] >= 0) {
                Signal older = recorded.outputs().get(i);
                Signal signal = outputs.signals().get(outputPlaces[i]);
                long is = words[at + outputPlaces[i]];
                boolean equal = older.kind() == signal.kind()
                        && is == signal.wordFor(older, record.outputs[i])
                        && !signal.lacks(older, record.outputs[i]);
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
