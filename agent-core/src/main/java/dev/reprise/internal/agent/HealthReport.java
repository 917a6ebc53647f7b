package dev.reprise.internal.agent;

import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.internal.recovery.Core;
import dev.reprise.internal.recovery.CorePool;
import dev.reprise.internal.retry.Prior;
import dev.reprise.internal.retry.Rate;
import java.util.ArrayList;
import java.util.List;

/** Puts together what the task's thread has published. */
final class HealthReport {
    private HealthReport() {}

    /** @param pool the caller's own copy */
    static Health of(List<TaskStatus> tasks, CorePool pool, long journalLoss) {
        List<Health.CoreHealth> cores = new ArrayList<>();
        double[] rates = new double[Rate.COUNT];
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core(i);
            pool.estimate(core, rates);
            cores.add(new Health.CoreHealth(
                    core.number, core.state(), core.classifier.classified(), Prior.profileOf(rates)));
        }
        boolean wantsTwo = tasks.stream().anyMatch(status -> status.task.placement() == Placement.CROSS_CORE);
        boolean degraded = !pool.core(pool.home()).healthy() || (wantsTwo && pool.partner() == pool.home());
        return new Health(tasks.stream().map(TaskStatus::health).toList(), cores, degraded, journalLoss);
    }
}
