package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The figures of a {@link PreemptivePlan}. */
record PriorityPlan(
        int cores,
        List<TaskPlan> tasks,
        Optional<Duration> shortestFaultInterval,
        Optional<PreemptivePlan> withOneCoreFewer)
        implements PreemptivePlan {
    /** Those of one task. */
    record Summary(
            Timing timing,
            int core,
            List<Integer> partners,
            int priority,
            Duration offset,
            Duration secondOffset,
            Duration reserve,
            Duration response,
            Duration latency,
            double detection,
            Duration jitter,
            Optional<Duration> age)
            implements TaskPlan {}
}
