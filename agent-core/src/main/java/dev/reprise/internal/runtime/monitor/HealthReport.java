package dev.reprise.internal.runtime.monitor;

import dev.reprise.FaultProfile;
import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.policy.Rate;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import java.util.ArrayList;
import java.util.List;

/** What the tasks' threads have published, put together. */
public record HealthReport(
        List<TaskHealth> tasks,
        List<CoreHealth> cores,
        boolean degraded,
        long journalLoss,
        List<ThreadHealth> threads,
        Role role,
        long takeovers,
        List<ProcessHealth> processes)
        implements Health {
    private record OneCore(int core, CoreState state, long faultsLearned, long outvoted, FaultProfile estimates)
            implements CoreHealth {}

    /** @param weakened whether protection has been lost in a way that the pool does not show */
    public static Health of(
            List<TaskHealth> tasks,
            CorePool pool,
            long journalLoss,
            List<ThreadHealth> threads,
            boolean weakened,
            Role role,
            long takeovers,
            List<ProcessHealth> processes,
            boolean closed) {

        List<CoreHealth> cores = new ArrayList<>();
        double[] rates = new double[Rate.COUNT];
        for (int i = 0; i < pool.size(); i++) {
            Core core = pool.core(i);
            pool.estimate(core, rates);
            cores.add(new OneCore(
                    core.cpu,
                    core.state(),
                    core.classifier.classified(),
                    pool.outvotes.total(i),
                    Prior.profileOf(rates)));
        }

        boolean degraded = !pool.core(pool.home()).healthy()
                || tasks.stream().anyMatch(task -> task.lanes() < task.lanesWanted())
                || weakened
                || (!closed && !threads.stream().allMatch(ThreadHealth::alive));
        return new HealthReport(tasks, List.copyOf(cores), degraded, journalLoss, threads, role, takeovers, processes);
    }
}
