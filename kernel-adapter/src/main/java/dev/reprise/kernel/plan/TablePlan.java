package dev.reprise.kernel.plan;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The figures of a {@link MulticorePlan}. */
record TablePlan(
        Duration hyperperiod,
        List<TaskPlan> tasks,
        List<Slot> slots,
        List<List<Plan.TestSlot>> testsOfEachCore,
        double detectionAny,
        Optional<MulticorePlan> withOneCoreFewer)
        implements MulticorePlan {
    /** Those of one task. */
    record Summary(
            Timing timing,
            int core,
            List<Integer> partners,
            double detection,
            double detectionBackToBack,
            double detectionBound,
            double voteDetection,
            Duration latency,
            Duration slack,
            boolean restartFits,
            Duration jitter,
            Optional<Duration> age)
            implements TaskPlan {}

    @Override
    public int cores() {
        return testsOfEachCore.size();
    }

    @Override
    public List<Plan.TestSlot> tests(int core) {
        return testsOfEachCore.get(core);
    }

    @Override
    public double detectionMean() {
        return meanOfProtected(TaskPlan::detection);
    }

    @Override
    public double detectionBoundMean() {
        return meanOfProtected(TaskPlan::detectionBound);
    }

    @Override
    public String toString() {
        return "a table of " + slots.size() + " slots for "
                + Obstacles.names(tasks.stream().map(TaskPlan::timing).toList());
    }

    TablePlan withFallback(MulticorePlan fallback) {
        return new TablePlan(hyperperiod, tasks, slots, testsOfEachCore, detectionAny, Optional.of(fallback));
    }

    private double meanOfProtected(ToDoubleFunction<TaskPlan> figure) {
        return tasks.stream()
                .filter(task -> task.timing().twice())
                .mapToDouble(figure)
                .average()
                .orElse(0);
    }
}
