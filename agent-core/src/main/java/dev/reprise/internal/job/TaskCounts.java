package dev.reprise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.Task;
import dev.reprise.Verdict;
import dev.reprise.internal.base.concurrent.Published;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/** What {@code health()} counts of one task. The task's thread counts, unless a method says otherwise, and any thread may read. */
public final class TaskCounts {
    // The words of the row. One for each verdict comes first.
    private static final int LATE = 3;
    private static final int WORST_LATENCY = 4;
    private static final int FALLBACKS = 5;
    private static final int BAD_RUNS = 6;
    private static final int WORDS = 7;

    private final long[] row = new long[WORDS];
    private final Published published = new Published(row);
    private final LatencyCounter latencies = new LatencyCounter();
    private final AtomicLongArray failSafes = new AtomicLongArray(Failure.Cause.values().length);

    private volatile LongSupplier skipped = () -> 0;
    private volatile LongSupplier overruns = () -> 0;

    /**
     * How a task is protected now.
     *
     * @param lanes the most replicas that the agent could run apart for it
     */
    public record Protecting(Placement placement, int lanes, OptionalDouble activation, String coverage) {}

    private record Reading(
            String name,
            long delivered,
            long recovered,
            Map<Failure.Cause, Long> failSafesByCause,
            long late,
            long skipped,
            long overruns,
            long fallbacks,
            long badRuns,
            int lanes,
            int lanesWanted,
            Health.Latencies latencies,
            Duration worstLatency,
            boolean paused,
            Placement placement,
            OptionalDouble guardActivation,
            String coverage)
            implements Health.TaskHealth {
        @Override
        public long failSafes() {
            return failSafesByCause.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    /** Counts a verdict, and shows all that has been counted. */
    void verdict(Verdict verdict, boolean late, long latencyNanos) {
        row[verdict.ordinal()]++;
        row[LATE] += late ? 1 : 0;
        row[WORST_LATENCY] = Math.max(row[WORST_LATENCY], latencyNanos);
        published.write(row);
        latencies.add(latencyNanos);
    }

    /** Counts a call of the fail-safe, before the verdict if there is one. The watchdog calls this too. */
    void failSafe(Failure.Cause cause) {
        failSafes.incrementAndGet(cause.ordinal());
    }

    void fallback() {
        row[FALLBACKS]++;
    }

    void badRun() {
        row[BAD_RUNS]++;
    }

    /** Takes the counts that only an executive has. Any thread. */
    public void follow(LongSupplier skippedReleases, LongSupplier overrunJobs) {
        skipped = requireNonNull(skippedReleases);
        overruns = requireNonNull(overrunJobs);
    }

    /** How many verdicts the task's thread has given. */
    public long verdicts() {
        long[] words = published.copy();
        return words[Verdict.DELIVERED.ordinal()]
                + words[Verdict.RECOVERED.ordinal()]
                + words[Verdict.FAIL_SAFE.ordinal()];
    }

    Health.TaskHealth read(Task<?> task, boolean paused, Protecting protecting) {
        long[] words = published.copy();
        Map<Failure.Cause, Long> byCause = new EnumMap<>(Failure.Cause.class);
        for (Failure.Cause cause : Failure.Cause.values()) {
            byCause.put(cause, failSafes.get(cause.ordinal()));
        }
        int wanted = protecting.placement() == Placement.SAME_CORE ? 1 : task.replicas();
        return new Reading(
                task.name(),
                words[Verdict.DELIVERED.ordinal()],
                words[Verdict.RECOVERED.ordinal()],
                Collections.unmodifiableMap(byCause),
                words[LATE],
                skipped.getAsLong(),
                overruns.getAsLong(),
                words[FALLBACKS],
                words[BAD_RUNS],
                Math.max(1, Math.min(wanted, protecting.lanes())),
                wanted,
                latencies.read(words[WORST_LATENCY]),
                Duration.ofNanos(words[WORST_LATENCY]),
                paused,
                protecting.placement(),
                protecting.activation(),
                protecting.coverage());
    }
}
