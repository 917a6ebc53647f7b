package dev.reprise.internal.journal;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Range;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.recovery.Outcome;
import dev.reprise.internal.recovery.RetryRule;
import dev.reprise.internal.recovery.Rules;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a journal says of one task, once in each segment.
 *
 * @param signals one for each word of an image; those from {@code firstOutput} on are the outputs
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
        long[] initialImage) {

    public List<Signal> outputs() {
        return signals.subList(firstOutput, signals.size());
    }

    void write(RecordWriter out) {
        out.text(name).text(lawClass).put(codeHash).put(periodNanos).put(deadlineNanos);
        out.put(hangTimeoutNanos).put(resetAfter).put(deliverLate ? 1 : 0).put(placement.ordinal());
        out.put(rules.protection().ordinal()).put(rules.guard().ordinal());
        out.put(rules.retry().kind().ordinal()).put(rules.retry().limit());
        out.put(rules.steps()).put(rules.checkpointInterval());
        out.put(rules.rollbacksToLast()).put(rules.rollbacksToEarlier()).put(rules.setupNanos());
        write(out, inputs);
        inputRanges.forEach(range -> out.number(range.least()).number(range.greatest()));
        write(out, signals);
        out.put(firstOutput).put(initialImage, 0, initialImage.length);
    }

    static TaskHeader read(RecordReader in) {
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
                Math.max(1, in.index(Outcome.MOST_STEPS + 1)),
                (int) in.word(),
                (int) in.word(),
                (int) in.word(),
                in.word());
        List<Signal> inputs = signals(in);
        List<Range> ranges = inputs.stream()
                .map(input -> new Range(in.number(), in.number()))
                .toList();
        List<Signal> signals = signals(in);
        int firstOutput = in.index(signals.size() + 1);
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
                in.words(signals.size()));
    }

    private static void write(RecordWriter out, List<Signal> signals) {
        out.put(signals.size());
        for (Signal signal : signals) {
            out.text(signal.name())
                    .put(signal.key())
                    .put(signal.kind().ordinal())
                    .text(signal.unit());
            out.put(signal.labels().size());
            signal.labels().forEach(out::text);
        }
    }

    private static List<Signal> signals(RecordReader in) {
        return Stream.generate(() -> new Signal(
                        in.text(),
                        in.word(),
                        in.oneOf(Kind.values()),
                        in.text(),
                        Stream.generate(in::text).limit(in.count()).toList()))
                .limit(in.count())
                .toList();
    }
}
