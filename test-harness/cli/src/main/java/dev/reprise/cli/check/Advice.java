package dev.reprise.cli.check;

import dev.reprise.Task;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Sizes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The settings that follow from what was measured. The placement and the guard are left to the agent.
 *
 * @param task as it was tried
 * @param why the reason for the period, in a few words
 */
record Advice(Task<?> task, RareFaults rare, Duration period, String why, long stateLimit) {
    private static final long USUAL_LIMIT = 2 << 20;
    private static final long GREATEST_LIMIT = 256 << 20;

    /** A stock kernel wakes a thread no more exactly than this. */
    private static final long LEAST_PERIOD_NANOS = 100_000;

    /** @param shortest the shortest period that the defaults leave room for recovery in, or null if no job was delivered */
    static Advice of(
            Task<?> task, RareFaults rare, boolean periodNeeded, @Nullable Duration shortest, long stateBytes) {
        long limit = task.stateLimit();
        if (2 * stateBytes > limit) {
            limit = Math.min(GREATEST_LIMIT, Long.highestOneBit(2 * stateBytes - 1) << 1);
        }
        if (shortest == null) {
            return new Advice(task, rare, task.period(), "not measured", limit);
        }
        return periodNeeded && shortest.compareTo(task.period()) <= 0
                ? new Advice(task, rare, task.period(), "as you asked", limit)
                : new Advice(task, rare, shortest, "or longer", limit);
    }

    /** Room for a slow job, two guards and two attempts (a retry and a restart), rounded up to 1, 2 or 5 times a power of ten. */
    static Duration shortestPeriod(Cost job, Cost attempt, long guardNanos) {
        long needed = job.p99Nanos() + 2 * attempt.p99Nanos() + 2 * guardNanos;
        for (long decade = LEAST_PERIOD_NANOS; ; decade *= 10) {
            for (long step : new long[] {1, 2, 5}) {
                if (step * decade >= needed) {
                    return Duration.ofNanos(step * decade);
                }
            }
        }
    }

    /** The lines of a configuration file. */
    List<String> yaml() {
        List<String> lines = new ArrayList<>(List.of("tasks:", "  " + quoted(task.name()) + ':'));
        lines.add("    period: " + Durations.exact(period) + "  # " + why);
        if (rare.needed()) {
            lines.add("    guard-activation: " + rare.text());
        }
        if (stateLimit != USUAL_LIMIT) {
            lines.add("    state-limit: " + Sizes.roundedUp(stateLimit));
        }
        addPaths(lines, "constant", task.constants());
        addPaths(lines, "scratch", task.scratch());
        return lines;
    }

    private static void addPaths(List<String> lines, String key, List<String> paths) {
        if (!paths.isEmpty()) {
            lines.add(paths.stream().map(Advice::quoted).collect(Collectors.joining(", ", "    " + key + ": [", "]")));
        }
    }

    private static String quoted(String text) {
        return text.matches("[\\w.]+") ? text : '\'' + text.replace("'", "''") + '\'';
    }
}
