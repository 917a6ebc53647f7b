package dev.reprise.cli.plan;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.law.Factories;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;

/**
 * A law's execution time on this machine, and how many of its operations use one unit.
 *
 * @param operations its arithmetic operations, shared evenly among the units that it uses
 */
record LawMeasure(Duration wcet, long operations) {
    static <L extends ControlLaw> LawMeasure of(Class<L> law, Duration period) {
        Task<L> task = Task.of(law.getSimpleName(), Factories.of(law))
                .period(period)
                .hangTimeout(period.multipliedBy(3).plusSeconds(1))
                .build();
        Rig rig = Rig.of(1, agent -> {}, task);
        long operations = rig.runNanos(0)
                / VirtualProcessor.OPERATION_NANOS
                / rig.unitsUsed(0).size();
        return new LawMeasure(Timing.measure(task).wcet(), Math.max(1, operations));
    }
}
