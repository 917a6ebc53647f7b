package dev.reprise.internal.runtime;

import dev.reprise.Health;
import dev.reprise.internal.cores.CodeRepair;
import dev.reprise.internal.job.Dispatcher;
import dev.reprise.internal.job.StandbyLink;
import dev.reprise.internal.job.TaskStatus;
import dev.reprise.internal.standby.Standby;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether an agent deserves a heartbeat. One thread. */
final class Liveness {
    private final Dispatcher dispatcher;
    private final List<TaskStatus> tasks;
    private final List<CodeRepair> repairs;
    private final @Nullable Standby standby;
    private long seen;

    /** Those from before it last became active. */
    private long verdictsBefore;

    private boolean everAlive;
    private boolean closing;
    private long closingSince;

    Liveness(Dispatcher dispatcher, @Nullable Standby standby) {
        this.dispatcher = dispatcher;
        this.standby = standby;
        tasks = dispatcher.statuses();
        repairs = dispatcher.repairs();
    }

    /**
     * Whether it has been alive since the last call: no thread is stuck, no task is overdue or beyond repair, and it has given a verdict or looked at the active
     * process, or has a reason not to have.
     */
    boolean isAlive(long now) {
        long verdicts =
                tasks.stream().mapToLong(status -> status.counts.verdicts()).sum();
        long progress = verdicts + (standby == null ? 0 : standby.looks());
        verdictsBefore = hasJobs() ? verdictsBefore : verdicts;
        boolean moved = progress != seen;
        seen = progress;
        closingSince = closing ? closingSince : now;
        closing = dispatcher.contexts.closing();
        boolean alive;
        if (dispatcher.contexts.isAnyStuck()) {
            alive = false;
        } else if (closing) {
            alive = (everAlive || moved) && now - closingSince < StandbyLink.TRANSITION_NANOS;
        } else if (tasks.stream().anyMatch(status -> status.condition.isOverdue())
                || repairs.stream().anyMatch(CodeRepair::hasFailed)) {
            alive = false;
        } else {
            alive = moved
                    || (verdicts == verdictsBefore && standby != null && standby.isTakingOver())
                    || (hasJobs() && tasks.stream().anyMatch(status -> status.condition.isPaused()));
        }
        everAlive |= alive;
        return alive;
    }

    /** A process that is opening its devices must feed the watchdog that the last one has left armed. */
    Health.Role role() {
        if (standby == null || (standby.isElected() && !standby.isActive())) {
            return Health.Role.ALONE;
        }
        return standby.isActive() ? standby.role() : Health.Role.STANDBY;
    }

    private boolean hasJobs() {
        return standby == null || standby.isActive();
    }
}
