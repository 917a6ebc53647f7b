package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.processor.Unit;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.host.LawAccess;
import dev.reprise.internal.host.SimulatedCores;
import dev.reprise.internal.host.Workbench;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The production agent on a virtual processor: commissioned once, and then assembled anew for each trial. */
public final class Rig {
    /** Calibrating the self-test runs this long without reading the clock. */
    private static final long LEAST_PATIENCE_NANOS = 50_000_000;

    private final VirtualProcessor processor;
    private final int cores;
    private final List<? extends Task<?>> tasks;
    private final Consumer<RecoveryAgent.Builder> settings;
    private final Workbench bench;
    private final long hangNanos;
    private boolean hung;

    /** @param loader rewrites for {@code processor}; each law's class needs a constructor without arguments */
    public Rig(
            RewritingLoader loader,
            VirtualProcessor processor,
            int cores,
            List<? extends Task<?>> tasks,
            Consumer<RecoveryAgent.Builder> settings) {
        this.processor = processor;
        this.cores = cores;
        this.tasks = tasks;
        this.settings = settings;
        hangNanos = tasks.stream()
                .mapToLong(task -> task.hangTimeout().toNanos())
                .max()
                .orElse(0);
        processor.restart(cores);
        processor.giveUpAfter(Math.max(hangNanos, LEAST_PATIENCE_NANOS), () -> {});
        bench = Workbench.of(
                builder(),
                new QuickUnits(loader, processor),
                task -> loader.twinsOf(task.factory().get().getClass(), ControlLaw.class));
    }

    /** A rig with a processor and a loader of its own. */
    public static Rig of(int cores, Consumer<RecoveryAgent.Builder> settings, Task<?>... tasks) {
        VirtualProcessor processor = new VirtualProcessor();
        ClassLoader source = tasks[0].factory().get().getClass().getClassLoader();
        return new Rig(new RewritingLoader(source, processor, false), processor, cores, List.of(tasks), settings);
    }

    public VirtualProcessor processor() {
        return processor;
    }

    /** How long one run of a task's law takes. */
    public long runNanos(int task) {
        return bench.runNanos(task);
    }

    public LawAccess law(int task) {
        return bench.law(task);
    }

    /** The units that a task's law uses; all of them, if it does no arithmetic. */
    public List<Unit> unitsUsed(int task) {
        Set<Unit> used = processor.unitsUsedBy(() -> bench.exercise(task));
        return used.isEmpty() ? List.of(Unit.values()) : List.copyOf(used);
    }

    /** A new agent at time 0, on a sound processor. */
    public Host newAgent(Consumer<RecoveryAgent.Builder> more) {
        processor.restart(cores);
        processor.suspend();
        RecoveryAgent.Builder builder = builder();
        more.accept(builder);
        Host agent = bench.newAgent(builder, new SimulatedCores() {
            @Override
            public void runBeside(int cpu, Runnable work, Runnable ended) {
                processor.runBeside(cpu, work, ended);
            }

            @Override
            public void awaitWork(long nanoTime) {
                processor.awaitWork(nanoTime);
            }
        });
        processor.resume();
        hung = false;
        processor.giveUpAfter(hangNanos, () -> awaitWatchdog(agent));
        return agent;
    }

    /** Whether the task's thread has hung since the last new agent. It would never have come back. */
    public boolean hung() {
        return hung;
    }

    /** Lets the agent's watchdog tick, for as long as it needs to notice that nothing moves. */
    private void awaitWatchdog(Host agent) {
        if (!hung) {
            hung = true;
            processor.suspend();
            for (int tick = 0; tick < 10; tick++) {
                agent.watch(hangNanos / 8 + 1);
            }
            processor.resume();
            // Whatever else runs before the trial ends must not take another timeout.
            processor.giveUpAfter(1_000, () -> {});
        }
    }

    private RecoveryAgent.Builder builder() {
        RecoveryAgent.Builder builder = Workbench.newSettings();
        settings.accept(builder);
        tasks.forEach(builder::task);
        return builder.platform(processor);
    }
}
