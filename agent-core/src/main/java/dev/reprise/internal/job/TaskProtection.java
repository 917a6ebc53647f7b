package dev.reprise.internal.job;

import dev.reprise.Placement;
import dev.reprise.internal.cores.TaskGuard;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How a task is protected at one moment, for {@code health()}. Any thread. */
public final class TaskProtection {
    public final TaskStatus status;
    private final @Nullable Assignment planned;
    private final TaskGuard guard;

    TaskProtection(TaskStatus status, @Nullable Assignment planned, TaskGuard guard) {
        this.status = status;
        this.planned = planned;
        this.guard = guard;
    }

    /** Whether a plan has taken protection away, some test fails on every core that has tried it, or its jobs have stopped coming. */
    public boolean isDegraded() {
        return (planned != null && planned.shed() != null) || guard.isContradicted() || status.condition.overdue;
    }

    /** The rarest fault that a result from one core is screened for. */
    public OptionalDouble activation() {
        return guard.activation();
    }

    /** Where it runs: as the agent has chosen, unless it names no placement and a plan has chosen less. */
    public Deployment deployment() {
        if (planned != null
                && planned.shed() == null
                && status.task.placement() == Placement.AUTO
                && planned.placement().compareTo(status.deployment.placement()) < 0) {
            return new Deployment(planned.placement(), Messages.BY_PLAN.toString());
        }
        return status.deployment;
    }

    /** The most replicas that its plan runs apart. */
    public int plannedLanes() {
        if (planned == null) {
            return Integer.MAX_VALUE;
        }
        return planned.replicated() ? 1 + Integer.bitCount(planned.partners()) : 1;
    }
}
