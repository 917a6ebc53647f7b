package dev.reprise.cli.check;

import dev.reprise.Task;
import dev.reprise.injection.internal.text.Numbers;
import dev.reprise.internal.text.Durations;
import dev.reprise.internal.text.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The settings that follow from what was measured.
 *
 * @param task as it was tried
 * @param why the reason for the period, in a few words
 */
record Advice(Task<?> task, RareFaults rare, Mode mode, Duration period, String why, long stateLimit) {
    private static final long USUAL_LIMIT = 2 << 20;
    private static final long GREATEST_LIMIT = 256 << 20;

    /** A stock kernel wakes a thread no more exactly than this. */
    private static final long LEAST_PERIOD_NANOS = 100_000;

    /**
     * The strongest mode that fits a period that is needed. If none does, or none is needed, the strongest at its shortest period.
     *
     * @param shortest the shortest period of each mode that was measured
     */
    static Advice of(
            Task<?> task, RareFaults rare, boolean periodNeeded, Map<Mode, Duration> shortest, long stateBytes) {
        long limit = task.stateLimit();
        if (2 * stateBytes > limit) {
            limit = Math.min(GREATEST_LIMIT, Long.highestOneBit(2 * stateBytes - 1) << 1);
        }
        List<Mode> strongestFirst =
                rare.advisable().stream().filter(shortest::containsKey).toList();
        for (Mode mode : strongestFirst) {
            if (periodNeeded && shortest.getOrDefault(mode, Duration.ZERO).compareTo(task.period()) <= 0) {
                return new Advice(task, rare, mode, task.period(), "as you asked", limit);
            }
        }
        Mode mode = strongestFirst.isEmpty() ? rare.fallback() : strongestFirst.get(0);
        String why = strongestFirst.isEmpty() ? "not measured" : "or longer";
        return new Advice(task, rare, mode, shortest.getOrDefault(mode, task.period()), why, limit);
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
        lines.add("    placement: " + Names.of(mode.placement)
                + (mode.needsTwoCores() ? "  # with .platform(Cores.detect()) in the code" : ""));
        if (mode == Mode.GUARDED) {
            lines.add("    guard: " + Names.of(mode.guard));
        } else if (rare.screens(mode)) {
            lines.add("    guard-activation: " + rare.text());
        }
        if (stateLimit != USUAL_LIMIT) {
            lines.add("    state-limit: " + Numbers.size(stateLimit));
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
