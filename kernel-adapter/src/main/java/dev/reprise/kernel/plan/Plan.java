package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A cyclic table, and what it achieves. Detections are chances for a permanent fault that begins at a random time. Immutable,
 * so any thread may use it.
 */
public final class Plan {
    private final MulticorePlan table;
    private final List<TaskPlan> tasks;
    private final List<Slot> slots;

    /**
     * One run of one job. The job's last holds its guard time too. Times count from the start of the table.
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

        /** The most by which the starts of two of its jobs differ, each counted from its release. */
        Duration jitter();

        /** The longest time from the start of a producer's job to the start of a job that takes its outputs. Empty with no producer. */
        Optional<Duration> age();
    }

    Plan(MulticorePlan table) {
        this.table = table;
        tasks = List.copyOf(table.tasks());
        slots = table.slots().stream()
                .map(slot -> new Slot(
                        slot.task(), slot.job(), slot.replica(), slot.startNanos(), slot.endNanos(), slot.slackNanos()))
                .toList();
    }

    /** The length of the table. */
    public Duration hyperperiod() {
        return table.hyperperiod();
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
        return table.tests(0);
    }

    /** The mean detection of the protected tasks, which the planner maximises. */
    public double detectionMean() {
        return table.detectionMean();
    }

    /** The mean of their bounds. */
    public double detectionBoundMean() {
        return table.detectionBoundMean();
    }

    /** The chance that some comparison notices. */
    public double detectionAny() {
        return table.detectionAny();
    }

    /** The same table as a plan for one core. It has the same slots, and no task has partners. */
    public MulticorePlan asMulticorePlan() {
        return table;
    }
}
