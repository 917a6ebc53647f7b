package dev.reprise.kernel.plan;

import dev.reprise.Protection;
import dev.reprise.internal.host.GuardTime;
import java.time.Duration;

/** The time that a plan keeps for one job's recovery, in nanoseconds. */
final class Reserves {
    private Reserves() {}

    /** What a table must give. */
    static long least(Timing task) {
        long stated = task.twice() ? task.statedReserve().map(Duration::toNanos).orElse(0L) : 0;
        return Math.max(
                stated, task.protection() == Protection.TEM ? task.wcet().toNanos() : 0);
    }

    /** What a table should give if it can: room to retry, then to restart, and then for the default guard, of which so many tasks share one budget. */
    static long wanted(Timing task, long setupNanos, int tasks) {
        long guard = task.hasAutoGuard() ? GuardTime.shareNanos(task.period(), task.deadline(), tasks) : 0;
        long room = task.deadline().toNanos() - task.workNanos();
        return isOpen(task)
                ? Math.max(least(task), Math.min(retry(task) + task.runsInTurnNanos() + setupNanos + guard, room))
                : least(task);
    }

    /** What a fault costs in a preemptive plan: the reserve that is stated, or else one retry. */
    static long ofOneFault(Timing task) {
        return isOpen(task) ? retry(task) : least(task);
    }

    private static boolean isOpen(Timing task) {
        return task.twice() && task.statedReserve().isEmpty();
    }

    private static long retry(Timing task) {
        return task.protection() == Protection.TEM ? task.wcet().toNanos() : task.runsInTurnNanos();
    }
}
