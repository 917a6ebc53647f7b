package dev.reprise.injection.internal.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/** What the flips of one cell did. */
public final class FlipTally {
    private static final int MOST_EXCEPTIONS = 100;

    /** How a trial ended. */
    public enum Outcome {
        WRONG_OUTPUT,
        /** There was no right output within the bound. */
        STOPPED,
        /** It had an effect, and right outputs flowed within the bound. */
        RECOVERED,
        NO_EFFECT
    }

    /**
     * One flip.
     *
     * @param crashed whether the JVM crashed, or lost its task's thread
     * @param condemned whether a core was taken out
     * @param gapNanos the longest time between two right outputs
     * @param story what was flipped, and what followed
     */
    public record Trial(
            long number,
            Outcome outcome,
            boolean crashed,
            boolean takenOver,
            boolean condemned,
            long gapNanos,
            String story) {}

    private final long[] outcomes = new long[Outcome.values().length];
    private final List<Trial> exceptions = new ArrayList<>();
    private long crashes;
    private long takeovers;
    private long condemned;
    private long longestGapNanos;

    void add(Trial trial) {
        outcomes[trial.outcome().ordinal()]++;
        crashes += trial.crashed() ? 1 : 0;
        takeovers += trial.takenOver() ? 1 : 0;
        condemned += trial.condemned() ? 1 : 0;
        longestGapNanos = Math.max(longestGapNanos, trial.gapNanos());
        if (trial.outcome().compareTo(Outcome.RECOVERED) < 0 || trial.condemned()) {
            exceptions.add(trial);
            exceptions.sort(
                    Comparator.comparing((Trial each) -> !each.condemned()).thenComparing(Trial::outcome));
            exceptions
                    .subList(Math.min(MOST_EXCEPTIONS, exceptions.size()), exceptions.size())
                    .clear();
        }
    }

    public long trials() {
        return LongStream.of(outcomes).sum();
    }

    public long count(Outcome outcome) {
        return outcomes[outcome.ordinal()];
    }

    public long crashes() {
        return crashes;
    }

    public long condemned() {
        return condemned;
    }

    public long takeovers() {
        return takeovers;
    }

    /** Between two right outputs. Outputs that never came back make no gap. */
    public long longestGapNanos() {
        return longestGapNanos;
    }

    /** The first trials with a core taken out; then those with a wrong output, and with none in time. */
    public List<Trial> exceptions() {
        return List.copyOf(exceptions);
    }
}
