package dev.reprise.internal.journal;

import static java.util.Objects.requireNonNull;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Part;
import dev.reprise.internal.state.image.Parts;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.migration.RecordedLaw;
import dev.reprise.internal.state.replica.RunEnd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a journal says of one task, once in each segment.
 *
 * @param signals the plain outputs, from {@code firstOutput} on. In format 1 the state's signals come before them
 * @param state null in format 1
 */
public record TaskHeader(
        String name,
        String lawClass,
        long codeHash,
        long periodNanos,
        long deadlineNanos,
        long hangTimeoutNanos,
        int resetAfter,
        boolean deliverLate,
        Placement placement,
        Rules rules,
        List<Signal> inputs,
        List<Range> inputRanges,
        List<Signal> signals,
        int firstOutput,
        long[] initialImage,
        @Nullable StateHeader state,
        List<LinkHeader> links) {

    public List<Signal> outputs() {
        return signals.subList(firstOutput, signals.size());
    }

    /** Around the words of an image of the state, of format 2. */
    public Image imageOf(long[] words) {
        return Image.of(requireNonNull(state).dictionary(), Math.min(words.length, signals.size()), words);
    }

    /** Around the words of an image of the tunable fields. */
    public Image tunablesIn(long[] words) {
        return Image.of(requireNonNull(state).dictionary(), 0, words);
    }

    /** From format 2 on, once the dictionary has the definitions. */
    public RecordedLaw law() {
        StateHeader images = requireNonNull(state);
        return new RecordedLaw(
                imageOf(initialImage),
                inputs,
                images.tunables(),
                tunablesIn(images.initialTunables()),
                images.shared());
    }

    /** The values in an image of the state, but for the copy of the plain outputs. */
    public List<Part> stateIn(long[] image) {
        return state == null
                ? Part.ofEach(signals.subList(0, firstOutput), image).stream()
                        .skip(1)
                        .toList()
                : Parts.ofState(imageOf(image));
    }

    /** That copy. */
    public List<Part> outputsIn(long[] image) {
        return Part.ofEach(outputs(), Arrays.copyOfRange(image, firstOutput, signals.size()));
    }

    /** A job's inputs, plain and in objects. */
    public List<Part> inputsOf(JobRecord job) {
        return parts(inputs, job.inputs, state == null ? List.of() : state.inputs(), job.inputObjects);
    }

    public List<Part> outputsOf(JobRecord job) {
        return outputsOf(job.outputs, job.outputObjects);
    }

    public List<Part> outputsOf(long[] plain, @Nullable Image objects) {
        return parts(outputs(), plain, state == null ? List.of() : state.outputs(), objects);
    }

    /** Whether a job's signals can differ from the last one's, in number and in name. */
    public boolean hasObjectSignals() {
        return state != null && !(state.inputs().isEmpty() && state.outputs().isEmpty());
    }

    private static List<Part> parts(List<Signal> plain, long[] words, List<Signal> fields, @Nullable Image objects) {
        List<Part> parts = new ArrayList<>(Part.ofEach(plain, words));
        parts.removeIf(Part::isShape);
        for (Part part : objects == null ? List.<Part>of() : Parts.ofSignals(objects)) {
            parts.add(fields.stream()
                    .filter(field -> !field.unit().isEmpty() && part.isIn(field.name()))
                    .findFirst()
                    .map(field -> part.withUnit(field.unit()))
                    .orElse(part));
        }
        return parts;
    }

    void write(RecordWriter out) {
        out.text(name).text(lawClass).put(codeHash).put(periodNanos).put(deadlineNanos);
        out.put(hangTimeoutNanos).put(resetAfter).put(deliverLate ? 1 : 0).put(placement.ordinal());
        out.put(rules.protection().ordinal()).put(rules.guard().ordinal());
        out.put(rules.retry().kind().ordinal()).put(rules.retry().limit());
        out.put(rules.steps()).put(rules.checkpointInterval());
        out.put(rules.rollbacksToLast()).put(rules.rollbacksToEarlier()).put(rules.setupNanos());
        out.signals(inputs);
        inputRanges.forEach(range -> out.number(range.least()).number(range.greatest()));
        out.signals(signals).put(initialImage.length).put(initialImage, 0, initialImage.length);
        requireNonNull(state).write(out);
        out.put(links.size());
        links.forEach(link -> link.write(out));
    }

    static TaskHeader read(RecordReader in, long version, int tasks) {
        String name = in.text();
        String lawClass = in.text();
        long codeHash = in.word();
        long period = in.word();
        long deadline = in.word();
        long hangTimeout = in.word();
        int resetAfter = (int) in.word();
        boolean deliverLate = in.word() != 0;
        Placement placement = in.oneOf(Placement.values());
        Rules rules = new Rules(
                in.oneOf(Protection.values()),
                in.oneOf(Guard.values()),
                new RetryRule(in.oneOf(RetryRule.Kind.values()), in.word()),
                Math.max(1, in.index(RunEnd.MOST_STEPS + 1)),
                (int) in.word(),
                (int) in.word(),
                (int) in.word(),
                in.word());
        List<Signal> inputs = in.signals();
        List<Range> ranges = inputs.stream()
                .map(input -> new Range(in.number(), in.number()))
                .toList();
        List<Signal> signals = in.signals();
        int firstOutput = version == 1 ? in.index(signals.size() + 1) : 0;
        return new TaskHeader(
                name,
                lawClass,
                codeHash,
                period,
                deadline,
                hangTimeout,
                resetAfter,
                deliverLate,
                placement,
                rules,
                inputs,
                ranges,
                signals,
                firstOutput,
                version == 1 ? in.words(signals.size()) : in.sized(),
                version == 1 ? null : StateHeader.read(in, version, inputs.size(), period),
                Stream.generate(() -> LinkHeader.read(in, tasks))
                        .limit(version == 1 ? 0 : in.count())
                        .toList());
    }
}
