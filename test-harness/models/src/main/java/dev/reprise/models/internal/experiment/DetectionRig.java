package dev.reprise.models.internal.experiment;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Retry;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.BitDefect;
import dev.reprise.injection.internal.processor.Effect;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.Strike;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.trial.Rig;
import dev.reprise.internal.host.Host;
import dev.reprise.kernel.internal.table.ModeTable;
import dev.reprise.kernel.internal.table.ReleaseClaims;
import dev.reprise.kernel.internal.table.ThreadDispatcher;
import dev.reprise.kernel.plan.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs a table of {@link Products} tasks in the real agent, and measures how often each notices a permanent fault. */
public final class DetectionRig {
    /** Of each slot, this much is left for the agent's own readings of the clock. */
    private static final long MARGIN_NANOS = 500;

    private final List<Task<Products>> tasks = new ArrayList<>();
    private final BitSet noticed = new BitSet();
    private final SplittableRandom random;

    public DetectionRig(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds a task that fails safe where it notices: under TED at a mismatch, under TEM when its third run settles nothing. */
    public Task<Products> add(Timing timing, List<Duration> offsets) {
        int index = tasks.size();
        Consumer<Products> sense = law -> {
            law.count = offsets.size();
            law.lengthNanos = timing.wcet().toNanos() - MARGIN_NANOS;
            for (int i = 0; i < law.count; i++) {
                law.left[i] = random.nextInt();
                law.right[i] = random.nextInt();
                law.offsetNanos[i] = offsets.get(i).toNanos();
            }
        };
        tasks.add(Task.of(timing.name(), Products::new)
                .period(timing.period())
                .protection(timing.protection())
                .placement(Placement.SAME_CORE)
                .guard(Guard.NEVER)
                .retry(Retry.fixedCount(timing.protection() == Protection.TEM ? 1 : 0))
                .samples((law, job) -> sense.accept(law))
                .sense(sense)
                .failSafe((law, failure) -> noticed.set(index))
                .build());
        return tasks.get(index);
    }

    /** For each task, and last for any task, the share of faults noticed. Each begins at a uniform time in one cycle. */
    public double[] measure(ModeTable modes, double activation, int trials) {
        Rig rig = Rig.of(1, agent -> agent.testPeriod(Duration.ofDays(1)), tasks.toArray(new Task<?>[0]));
        VirtualProcessor processor = rig.processor();
        double[] shares = new double[tasks.size() + 1];
        for (int trial = 0; trial < trials; trial++) {
            noticed.clear();
            try (RecoveryAgent agent = rig.newAgent(more -> {}).agent()) {
                BitDefect defect =
                        new BitDefect(Effect.FLIPPED, random.nextInt(Long.SIZE), activation, random.nextLong());
                processor.strike(
                        Strike.permanent(0, FaultUnit.INT_MULTIPLY, defect, random.nextLong(modes.cycleNanos())));
                ThreadDispatcher dispatcher =
                        ThreadDispatcher.only(Host.of(agent), modes, new ReleaseClaims(modes.periods()));
                dispatcher.startAt(0);
                while (dispatcher.dueAt() < modes.cycleNanos()) {
                    processor.pauseUntil(dispatcher.dueAt());
                    dispatcher.step();
                }
            }
            noticed.set(tasks.size(), !noticed.isEmpty());
            noticed.stream().forEach(task -> shares[task] += 1.0 / trials);
        }
        return shares;
    }

    /** Whether a measured share is within four standard errors of the formula's. */
    public static boolean agrees(double measured, double formula, int trials) {
        return Math.abs(measured - formula) <= 4 * Math.sqrt(formula * (1 - formula) / trials);
    }
}
