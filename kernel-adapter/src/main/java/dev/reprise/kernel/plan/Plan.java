package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A cyclic table, and what it achieves. Detections are chances for a permanent fault that begins at a random time. Immutable,
 * so any thread may use it.
 */
public final class Plan {
    private final Duration hyperperiod;
    private final List<TaskPlan> tasks;
    private final List<Slot> slots;
    private final List<TestSlot> tests;
    private final double detectionAny;

    /**
     * One run of one job. Times count from the start of the table.
     *
     * @param task its place in {@link #tasks()}
     * @param job from 0
     * @param replica 1 or 2. A parallel job has one slot for all its replicas, as 1
     * @param slackNanos the longest delay at its end that makes no job miss
     */
    public record Slot(int task, int job, int replica, long startNanos, long endNanos, long slackNanos) {}

    /** Time that is free for test tasks. */
    public record TestSlot(long startNanos, long endNanos) {}

    /** What one task gets. Only Reprise implements it. */
    public interface TaskPlan {
        /** The task, with its period as planned. */
        Timing timing();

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
    }

    Plan(Duration hyperperiod, List<TaskPlan> tasks, List<Slot> slots, List<TestSlot> tests, double detectionAny) {
        this.hyperperiod = hyperperiod;
        this.tasks = List.copyOf(tasks);
        this.slots = List.copyOf(slots);
        this.tests = List.copyOf(tests);
        this.detectionAny = detectionAny;
    }

    /** The length of the table. */
    public Duration hyperperiod() {
        return hyperperiod;
    }

    /** The tasks, in the order given. */
    public List<TaskPlan> tasks() {
        return tasks;
    }

    /** The slots, in order of time. */
    public List<Slot> slots() {
        return slots;
    }

    /** The test slots, in order of time. */
    public List<TestSlot> tests() {
        return tests;
    }

    /** The mean detection of the protected tasks, which the planner maximises. */
    public double detectionMean() {
        return meanOfProtected(TaskPlan::detection);
    }

    /** The mean of their bounds. */
    public double detectionBoundMean() {
        return meanOfProtected(TaskPlan::detectionBound);
    }

    /** The chance that some comparison notices. */
    public double detectionAny() {
        return detectionAny;
    }

    private double meanOfProtected(ToDoubleFunction<TaskPlan> figure) {
        return tasks.stream()
                .filter(task -> task.timing().twice())
                .mapToDouble(figure)
                .average()
                .orElse(0);
    }
}
