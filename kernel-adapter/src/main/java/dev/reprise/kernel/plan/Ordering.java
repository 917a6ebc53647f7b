package dev.reprise.kernel.plan;

import dev.reprise.kernel.internal.search.Demand;
import dev.reprise.kernel.internal.search.Search;
import dev.reprise.kernel.internal.search.Timetable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The search for an order of a task set's slots that meets every limit, with as much of the wanted reserves as fits. */
final class Ordering {
    private static final double QUICK = 0.05;

    private final List<Timing> tasks;
    private final int userTasks;
    private final CoreCount count;
    private final double activation;
    private final long setupNanos;
    private long work;

    /** @param userTasks how many of the tasks are the user's; the others are test slots, one for each core */
    Ordering(List<Timing> tasks, int userTasks, CoreCount count, double activation, long setupNanos) {
        this.tasks = tasks;
        this.userTasks = userTasks;
        this.count = count;
        this.activation = activation;
        this.setupNanos = setupNanos;
    }

    /** Whether a quick search finds any order, with the least reserves. */
    boolean quicklyFeasible() {
        return search(0, QUICK) != null;
    }

    /** The best order found, with its pieces timed; or null. */
    @Nullable
    Timetable best(double effort) {
        Timetable table = search(1, 0.3 * effort);
        if (table == null) {
            table = search(0, effort);
            table = table == null ? search(0, QUICK) : table;
            if (table != null && tasks.stream().anyMatch(task -> wanted(task) > Reserves.least(task))) {
                table = withWhatFits(table, effort);
            }
        }
        if (table != null) {
            table.improve(effort);
        }
        return table;
    }

    /** The effort that the searches have spent. */
    double spent() {
        return (double) work / Search.WORK;
    }

    /** Finds the largest share of the wanted reserves that all tasks can have, while the effort lasts; then gives each what is left over. */
    private Timetable withWhatFits(Timetable tightest, double effort) {
        Timetable table = tightest;
        double share = 0;
        for (double step = 0.5; step > 0.1 && spent() < 2 * effort; step /= 2) {
            Timetable roomier = search(share + step, QUICK * effort);
            share += roomier == null ? 0 : step;
            table = roomier == null ? table : roomier;
        }
        table.widenReserves(tasks.size(), task -> wanted(tasks.get(task)));
        return table;
    }

    private @Nullable Timetable search(double shareOfWanted, double effort) {
        Chains chains = new Chains(tasks);
        List<Demand> demands = new ArrayList<>();
        for (Timing task : tasks) {
            long least = Reserves.least(task);
            long reserve = least + (long) (shareOfWanted * (double) (wanted(task) - least));
            demands.add(count.demand(
                    task, activation, reserve, chains.feeds(task), Math.max(-1, demands.size() - userTasks)));
        }
        Search search = new Search(demands, count.cores(), Periods.hyperperiod(tasks));
        Timetable table = search.find(effort);
        work += search.work();
        return table;
    }

    private long wanted(Timing task) {
        return Reserves.wanted(task, setupNanos, userTasks);
    }
}
