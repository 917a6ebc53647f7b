package dev.reprise.kernel.plan;

import dev.reprise.kernel.internal.search.Demand;
import java.util.List;

/**
 * The cores that a plan is for.
 *
 * @param withPartners whether the other replicas of cross-core and parallel tasks run on these cores too
 */
record CoreCount(int cores, boolean withPartners) {
    private static final int MOST = 64;

    static CoreCount of(int cores) {
        if (cores < 1 || cores > MOST) {
            throw new IllegalArgumentException("a plan is for 1 to " + MOST + " cores, not " + cores);
        }
        return new CoreCount(cores, true);
    }

    /** The tasks as the agent runs them on so many cores. */
    List<Timing> adapt(List<Timing> tasks) {
        return tasks.stream().map(task -> task.within(cores)).toList();
    }

    /** The share of a core for which a task runs, over all these cores. */
    double utilisation(Timing task) {
        return task.utilisation() * (task.isParallel() ? 1 + partners(task) : 1);
    }

    /**
     * What a task asks of these cores.
     *
     * @param core the one that it must have, or -1
     */
    Demand demand(Timing task, double activation, long reserveNanos, List<Demand.Feed> feeds, int core) {
        long guard = task.guardTime().toNanos();
        long runs = task.workNanos() - guard;
        return new Demand(
                task.period().toNanos(),
                task.deadline().toNanos(),
                task.apart() ? task.wcet().toNanos() : runs,
                guard,
                task.apart() ? 1 - new Detection(task, activation).missed() : 0,
                partners(task),
                task.isParallel() ? runs : task.wcet().toNanos(),
                reserveNanos,
                task.maxJitterNanos(),
                feeds,
                core);
    }

    private int partners(Timing task) {
        return withPartners ? task.partners() : 0;
    }
}
