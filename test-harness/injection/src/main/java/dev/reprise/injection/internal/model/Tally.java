package dev.reprise.injection.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The sum of any number of trials, in a fixed amount of memory. It holds only whole numbers, so trials and tallies can be
 * added in any order with exactly the same result.
 */
public final class Tally {
    private static final int EXAMPLES = 5;

    /** Detection times are counted in buckets an eighth of an octave wide, which is within 5% of their middles. */
    public static final int BUCKETS_EACH_OCTAVE = 8;

    /** What is counted, besides the outcomes. */
    public enum Count {
        WRONG_JOBS,
        HANGS,
        HEALTHY_CORES_QUARANTINED,
        TRANSIENTS_QUARANTINED
    }

    private final long[] outcomes = new long[TrialOutcome.values().length];
    private final long[] counts = new long[Count.values().length];
    private final NavigableMap<Integer, Long> detections = new TreeMap<>();
    private final Map<TrialOutcome, TreeSet<Long>> examples = new EnumMap<>(TrialOutcome.class);

    public void add(TrialResult result) {
        add(result.outcome(), 1, List.of(result.trial()));
        add(Count.WRONG_JOBS, result.wrongJobs());
        add(Count.HANGS, result.hung() ? 1 : 0);
        add(Count.HEALTHY_CORES_QUARANTINED, result.healthyQuarantined());
        add(Count.TRANSIENTS_QUARANTINED, result.transientQuarantined() ? 1 : 0);
        if (result.detectionNanos() >= 0) {
            addDetections(
                    (int) (StrictMath.log((double) result.detectionNanos() + 1)
                            / StrictMath.log(2)
                            * BUCKETS_EACH_OCTAVE),
                    1);
        }
    }

    public void add(Tally other) {
        for (TrialOutcome outcome : TrialOutcome.values()) {
            add(outcome, other.count(outcome), other.examples(outcome));
        }
        for (Count count : Count.values()) {
            add(count, other.count(count));
        }
        other.detections.forEach(this::addDetections);
    }

    public void add(TrialOutcome outcome, long trials, List<Long> numbers) {
        outcomes[outcome.ordinal()] += trials;
        TreeSet<Long> first = examples.computeIfAbsent(outcome, key -> new TreeSet<>());
        first.addAll(numbers);
        while (first.size() > EXAMPLES) {
            first.pollLast();
        }
    }

    public void add(Count count, long amount) {
        counts[count.ordinal()] += amount;
    }

    public void addDetections(int bucket, long trials) {
        detections.merge(bucket, trials, Long::sum);
    }

    public long trials() {
        return Arrays.stream(outcomes).sum();
    }

    public long count(TrialOutcome outcome) {
        return outcomes[outcome.ordinal()];
    }

    public long count(Count count) {
        return counts[count.ordinal()];
    }

    public double wrongJobsEachTrial() {
        return (double) count(Count.WRONG_JOBS) / (double) Math.max(1, trials());
    }

    /** The lowest numbers of the trials with this outcome. */
    public List<Long> examples(TrialOutcome outcome) {
        return List.copyOf(examples.getOrDefault(outcome, new TreeSet<>()));
    }

    /** The trials in each bucket of detection times. */
    public NavigableMap<Integer, Long> detections() {
        return Collections.unmodifiableNavigableMap(detections);
    }

    /** The middle of a bucket. */
    public static double bucketNanos(int bucket) {
        return StrictMath.pow(2, (bucket + 0.5) / BUCKETS_EACH_OCTAVE);
    }

    /** A quantile of the time to detection, among the trials in which anything was detected. */
    public OptionalDouble detectionNanos(double quantile) {
        double rank = quantile
                * (double)
                        detections.values().stream().mapToLong(Long::longValue).sum();
        long seen = 0;
        for (Map.Entry<Integer, Long> bucket : detections.entrySet()) {
            seen += bucket.getValue();
            if ((double) seen >= rank) {
                return OptionalDouble.of(bucketNanos(bucket.getKey()));
            }
        }
        return OptionalDouble.empty();
    }

    public Interval interval(TrialOutcome outcome) {
        return Interval.of(count(outcome), trials());
    }
}
