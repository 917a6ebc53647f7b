package dev.reprise.cli.plan;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.state.commissioning.Factories;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * A law's execution time on this machine, that of its guard, and how many of its operations use one unit.
 *
 * @param operations its arithmetic operations, shared evenly among the units that it uses
 */
record LawMeasure(Duration wcet, Duration guardTime, long operations) {
    static <L extends ControlLaw> LawMeasure of(Class<L> law, Duration period, OptionalDouble guardActivation) {
        Task.Builder<L> task = Task.of(law.getSimpleName(), Factories.of(law))
                .period(period)
                .hangTimeout(period.multipliedBy(3).plusSeconds(1));
        Rig rig = Rig.of(1, agent -> {}, task.build());
        long operations = rig.runNanos(0)
                / VirtualProcessor.OPERATION_NANOS
                / rig.unitsUsed(0).size();
        guardActivation.ifPresent(task::guardActivation);
        Timing measured = Timing.measure(task.build());
        return new LawMeasure(measured.wcet(), measured.guardTime(), Math.max(1, operations));
    }
}
