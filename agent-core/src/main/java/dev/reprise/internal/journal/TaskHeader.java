package dev.reprise.internal.journal;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Signal;
import dev.reprise.internal.recovery.Outcome;
import dev.reprise.internal.recovery.Rules;
import java.time.Duration;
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
        Placement placement,
        Rules rules,
        List<Signal> inputs,
        List<Signal> signals,
        int firstOutput,
        long[] initialImage) {

    public List<Signal> outputs() {
        return signals.subList(firstOutput, signals.size());
    }

    void write(RecordWriter out) {
        out.text(name)
                .text(lawClass)
                .put(codeHash)
                .put(periodNanos)
                .put(deadlineNanos)
                .put(placement.ordinal());
        out.put(rules.protection().ordinal()).put(rules.guard().ordinal());
        out.put(rules.retry().kind().ordinal()).put(rules.retry().limit());
        out.put(rules.steps()).put(rules.checkpointInterval());
        out.put(rules.rollbacksToLast()).put(rules.rollbacksToEarlier()).put(rules.setupNanos());
        write(out, inputs);
        write(out, signals);
        out.put(firstOutput).put(initialImage, 0, initialImage.length);
    }

    static TaskHeader read(RecordReader in) {
        String name = in.text();
        String lawClass = in.text();
        long codeHash = in.word();
        long period = in.word();
        long deadline = in.word();
        Placement placement = in.oneOf(Placement.values());
        Rules rules = new Rules(
                in.oneOf(Protection.values()),
                in.oneOf(Guard.values()),
                retry(in.oneOf(Retry.Kind.values()), in.word()),
                Math.max(1, in.index(Outcome.MOST_STEPS + 1)),
                (int) in.word(),
                (int) in.word(),
                (int) in.word(),
                in.word());
        List<Signal> inputs = signals(in);
        List<Signal> signals = signals(in);
        int firstOutput = in.index(signals.size() + 1);
        return new TaskHeader(
                name,
                lawClass,
                codeHash,
                period,
                deadline,
                placement,
                rules,
                inputs,
                signals,
                firstOutput,
                in.words(signals.size()));
    }

    private static Retry retry(Retry.Kind kind, long limit) {
        return switch (kind) {
            case ADAPTIVE -> Retry.adaptive();
            case FIXED_TIME -> Retry.fixedTime(Duration.ofNanos(limit));
            case FIXED_COUNT -> Retry.fixedCount((int) limit);
        };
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
