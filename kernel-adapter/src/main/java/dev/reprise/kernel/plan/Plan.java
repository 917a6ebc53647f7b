package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cyclic table for each of one or more cores, on one clock, and what it achieves. Each core has a thread, and each task stays on one of those threads. Cores count from 0. Detections are
 * chances for a permanent fault that begins at a random time. Immutable, so any thread may use it.
 */
public final class Plan {
    private final Tables tables;
    private final boolean placesReplicas;
    private final @Nullable Plan fallback;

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
    public record Slot(int task, int job, int replica, int core, long startNanos, long endNanos, long slackNanos) {}

    /** Time that is free for test tasks. */
    public record TestSlot(long startNanos, long endNanos) {}

    /** What one task gets in this plan. Only Reprise implements it. */
    public interface TaskPlan {
        /** The task, with the period, protection and placement that it has here. */
        Timing timing();

        /** The core whose thread runs it. */
        int core();

        /** The cores of its other replicas, in their order. Empty unless the plan has it cross-core or parallel. */
        List<Integer> partners();

        /** The chance that its own comparison notices the fault. */
        double detection();

        /** The same with no gap between the replicas. */
        double detectionBackToBack();

        /** The same alone on the core, with its reserve. */
        double detectionBound();

        /** The chance that plain TEM's voter notices it. */
        double voteDetection();

        /** The longest time from a release to the end of that job. */
        Duration latency();

        /** Its jobs' least slack. */
        Duration slack();

        /** Whether every job has the slack to restart on a spare. */
        boolean restartFits();

        /** The most by which the starts of two of its jobs differ, each counted from its release. */
        Duration jitter();

        /** The longest time from the start of a producer's job to the start of a job that takes its outputs. Empty with no producer. */
        Optional<Duration> age();
    }

    /** @param tests for each core */
    record Tables(
            Duration hyperperiod,
            List<TaskPlan> tasks,
            List<Slot> slots,
            List<List<TestSlot>> tests,
            double detectionAny) {}

    Plan(Tables tables, boolean placesReplicas, @Nullable Plan fallback) {
        this.tables = tables;
        this.placesReplicas = placesReplicas;
        this.fallback = fallback;
    }

    /** How many cores it is for. Some may have no task. */
    public int cores() {
        return tables.tests.size();
    }

    /** Whether all the runs are on those cores. If not, it is a table for one thread, and the agent chooses the cores. */
    public boolean placesReplicas() {
        return placesReplicas;
    }

    /** The length of the table. */
    public Duration hyperperiod() {
        return tables.hyperperiod;
    }

    /** The tasks, in the order given. */
    public List<TaskPlan> tasks() {
        return tables.tasks;
    }

    /** The slots of all cores, in order of their starts. */
    public List<Slot> slots() {
        return tables.slots;
    }

    /** The times at which a core and its thread are both free for test tasks, in order. */
    public List<TestSlot> tests(int core) {
        return tables.tests.get(core);
    }

    /** The mean detection of the protected tasks, which the planner maximises. */
    public double detectionMean() {
        return meanOfProtected(TaskPlan::detection);
    }

    /** The mean of their bounds. */
    public double detectionBoundMean() {
        return meanOfProtected(TaskPlan::detectionBound);
    }

    /** The chance that some comparison notices a permanent fault of a core, as a mean over the cores that have slots. */
    public double detectionAny() {
        return tables.detectionAny;
    }

    /**
     * The plan to go on with when any one core is lost. It has the same tasks, periods and hyperperiod, and no task has more protection than here. Empty if this is for one core, or if none was found even with no protection.
     */
    public Optional<Plan> withOneCoreFewer() {
        return Optional.ofNullable(fallback);
    }

    @Override
    public String toString() {
        return "a table of " + slots().size() + " slots for "
                + Obstacles.names(tasks().stream().map(TaskPlan::timing).toList());
    }

    Plan withFallback(Plan fewer) {
        return new Plan(tables, placesReplicas, fewer);
    }

    private double meanOfProtected(ToDoubleFunction<TaskPlan> figure) {
        return tasks().stream()
                .filter(task -> task.timing().twice())
                .mapToDouble(figure)
                .average()
                .orElse(0);
    }
}
