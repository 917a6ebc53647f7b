package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A core and a fixed priority for each task, and the response times that follow. Every task is first released at the same time.
 * Cores count from 0. Immutable, so any thread may use it. Only Reprise implements it.
 */
public interface PreemptivePlan {
    /** What one task gets. Times count from a job's release, and hold with faults at the planner's interval. */
    interface TaskPlan {
        /** The task, with the protection and placement that it has in this plan. */
        Timing timing();

        /** The core that its thread is on. */
        int core();

        /** The cores of its other replicas, which run there at its priority. Empty unless it is cross-core or parallel. */
        List<Integer> partners();

        /** A larger number preempts a smaller. Only tasks that were given the same priority share one. */
        int priority();

        /** When a job may start. It is zero, unless the job must wait for a producer that priorities alone do not put first. */
        Duration offset();

        /** When its second replica may start. It is {@link #offset()} if the replicas run back to back. */
        Duration secondOffset();

        /** The time that the analysis allows for one recovery. */
        Duration reserve();

        /** The latest end of a job, if every task's replicas run back to back. */
        Duration response();

        /** The latest end of a job, if every second replica waits for its offset. It is at most the deadline. */
        Duration latency();

        /** The least chance that its own comparison notices a permanent fault, if the second replica waits for its offset. */
        double detection();

        /** The most by which the starts of two jobs differ. */
        Duration jitter();

        /** The longest time from the start of a producer's job to the start of a job that takes its outputs. Empty with no producer. */
        Optional<Duration> age();
    }

    /** How many cores it is for. Some may have no task. */
    int cores();

    /** The tasks, in the order given. */
    List<TaskPlan> tasks();

    /**
     * The least time between faults, in whole microseconds, with which every job still meets its limits if replicas run back to back.
     * Zero if no task has a reserve, and empty if even one recovery can make a job miss.
     */
    Optional<Duration> shortestFaultInterval();

    /**
     * The plan to go on with when any one core is lost. It has the same tasks, and none has more protection than here. Empty if this
     * is for one core, or if none was found even with no protection.
     */
    Optional<PreemptivePlan> withOneCoreFewer();
}
