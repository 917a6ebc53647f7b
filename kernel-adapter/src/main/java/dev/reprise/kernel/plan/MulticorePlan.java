package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A cyclic table for each of several cores, on one clock. Each core has a thread, and each task stays on one of those threads.
 * Cores count from 0. Immutable, so any thread may use it. Only Reprise implements it.
 */
public interface MulticorePlan {
    /**
     * One run of one job. The job's last holds its guard time too. Times count from the start of the table.
     *
     * <p>A cross-core job's second slot is on its partner core, and follows the first at once. Its thread is away meanwhile, so its own
     * core has no slot then. A parallel job has a slot on each of its cores, all at the same time.
     *
     * @param task its place in {@link #tasks()}
     * @param job from 0
     * @param replica from 1. The first is always on the task's own core
     * @param core where it runs
     * @param slackNanos the longest delay at its end that makes no job miss, if every core keeps its slots in order
     */
    record Slot(int task, int job, int replica, int core, long startNanos, long endNanos, long slackNanos) {}

    /** What one task gets. Its {@link #timing()} has the protection and placement that it has in this plan. */
    interface TaskPlan extends Plan.TaskPlan {
        /** The core whose thread runs it. */
        int core();

        /** The cores of its other replicas, in their order. Empty unless it is cross-core or parallel. */
        List<Integer> partners();
    }

    /** How many cores it is for. Some may have no task. */
    int cores();

    /** The length of the table. */
    Duration hyperperiod();

    /** The tasks, in the order given. */
    List<TaskPlan> tasks();

    /** The slots of all cores, in order of their starts. */
    List<Slot> slots();

    /** The times at which a core and its thread are both free for test tasks, in order. */
    List<Plan.TestSlot> tests(int core);

    /** The mean detection of the protected tasks. */
    double detectionMean();

    /** The mean of their bounds. */
    double detectionBoundMean();

    /** The chance that some comparison notices a permanent fault of a core, as a mean over the cores that have slots. */
    double detectionAny();

    /**
     * The plan to go on with when any one core is lost. It has the same tasks, periods and hyperperiod, and no task has more
     * protection than here. Empty if this is for one core, or if none was found even with no protection.
     */
    Optional<MulticorePlan> withOneCoreFewer();
}
