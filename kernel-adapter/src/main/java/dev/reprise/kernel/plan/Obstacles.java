package dev.reprise.kernel.plan;

import dev.reprise.Protection;
import dev.reprise.internal.base.text.Durations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Proofs that no plan exists, each in words that say what to change. */
final class Obstacles {
    private static final int MOST_NAMED = 8;

    private Obstacles() {}

    /** Every obstacle that shows without building the table. */
    static List<String> ofTable(List<Timing> tasks, CoreCount count) {
        List<String> found = ofAnyPlan(tasks, count, Reserves::least);
        tasks.stream()
                .filter(task -> count.cores() == 1 && room(task) >= 0)
                .flatMap(task -> blocked(task, tasks).stream())
                .limit(3)
                .forEach(found::add);
        return found;
    }

    /** The obstacles that preemption does not remove. */
    static List<String> ofAnyPlan(List<Timing> tasks, CoreCount count, ToLongFunction<Timing> reserve) {
        List<String> found = new ArrayList<>();
        double utilisation = tasks.stream().mapToDouble(count::utilisation).sum();
        if (utilisation > count.cores() + 1e-12) {
            double once = tasks.stream()
                    .mapToDouble(task -> task.protection(Protection.NONE).utilisation())
                    .sum();
            found.add(
                    "The tasks need " + percent(utilisation) + (count.cores() == 1 ? " of the processor" : " of a core")
                            + (once < utilisation ? " with their replicas, and " + percent(once) + " without." : ".")
                            + " That takes at least " + (long) Math.ceil(utilisation - 1e-12) + " cores.");
        }
        tasks.stream()
                .filter(task -> task.workNanos() + reserve.applyAsLong(task)
                        > task.deadline().toNanos())
                .limit(3)
                .forEach(task -> found.add(tooLong(task, reserve.applyAsLong(task))));
        found.addAll(Chains.obstacles(tasks));
        return found;
    }

    /** Whether the work that is due by some deadline, and that job's reserve, is more than the time up to it. */
    static Optional<String> overload(List<Timing> tasks, long hyperperiod, int cores) {
        NavigableMap<Long, Long> due = new TreeMap<>();
        for (Timing task : tasks) {
            for (long release = 0;
                    release < hyperperiod;
                    release += task.period().toNanos()) {
                due.merge(release + task.deadline().toNanos(), task.workNanos(), Long::sum);
            }
        }
        long work = 0;
        for (Map.Entry<Long, Long> deadline : due.entrySet()) {
            long time = deadline.getKey();
            work += deadline.getValue();
            if ((double) work / cores > (double) time) {
                return Optional.of(time(work) + " of work is due within the first " + time(time) + ", from "
                        + names(dueBy(tasks, time)) + '.');
            }
        }
        // Whichever protected job of those due first ends last, it needs its reserve before that deadline.
        long first = due.firstKey();
        List<Timing> early = dueBy(tasks, first).stream().filter(Timing::twice).toList();
        long needed = early.stream().mapToLong(Timing::workNanos).sum()
                + early.stream().mapToLong(Reserves::least).min().orElse(0);
        return cores == 1 && needed > first
                ? Optional.of(names(early) + " need " + time(needed) + " with their reserve, but are due in "
                        + time(first) + '.')
                : Optional.empty();
    }

    static String hyperperiod(List<Timing> tasks) {
        List<Timing> atFault = Periods.atFault(tasks);
        String periods = names(atFault.stream()
                .map(task -> task + " (" + Durations.exact(task.period()) + ')')
                .toList());
        return "The table would have more than " + Periods.MOST_SLOTS + " slots, because of the periods of " + periods
                + '.';
    }

    static String names(List<?> tasks) {
        String named = tasks.stream().limit(MOST_NAMED).map(String::valueOf).collect(Collectors.joining(", "));
        return tasks.size() > MOST_NAMED ? named + " and " + (tasks.size() - MOST_NAMED) + " more" : named;
    }

    private static String tooLong(Timing task, long reserve) {
        String runs = task.isParallel() ? " for its runs" : " for its two runs";
        String guard = task.guardTime().isZero()
                ? ""
                : " with " + time(task.guardTime().toNanos()) + " of guard,";
        return task.subject() + " needs " + time(task.workNanos())
                + (task.twice() ? runs + guard + " and " + time(reserve) + " in reserve" : "")
                + ", but its deadline is " + time(task.deadline().toNanos())
                + "; lengthen its deadline, or shorten its work.";
    }

    private static List<Timing> dueBy(List<Timing> tasks, long time) {
        return tasks.stream().filter(task -> task.deadline().toNanos() <= time).toList();
    }

    /** No slot is preempted, so each must fit between one job of any other task, at its earliest, and the next, at its latest. */
    private static Optional<String> blocked(Timing task, List<Timing> tasks) {
        long slot = task.workNanos() - (task.apart() ? task.wcet().toNanos() : 0);
        return tasks.stream()
                .filter(other -> !other.equals(task) && room(other) >= 0 && slot > widestGap(other))
                .min(Comparator.comparingLong(Obstacles::widestGap))
                .map(other -> task.subject() + " runs for " + time(slot) + " unbroken, but the jobs of " + other
                        + " leave at most " + time(widestGap(other)) + " between them; split it, or slow " + other
                        + " down.");
    }

    private static long widestGap(Timing task) {
        return task.period().toNanos() - task.workNanos() + room(task);
    }

    private static long room(Timing task) {
        return task.deadline().toNanos() - task.workNanos() - Reserves.least(task);
    }

    static String time(long nanos) {
        return Durations.format((double) nanos);
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
