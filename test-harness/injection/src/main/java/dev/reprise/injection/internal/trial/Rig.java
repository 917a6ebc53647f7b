package dev.reprise.injection.internal.trial;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.LawAccess;
import dev.reprise.injection.internal.access.SimulatedCores;
import dev.reprise.injection.internal.access.Tuning;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.internal.processor.FaultUnit;
import dev.reprise.injection.internal.processor.VirtualProcessor;
import dev.reprise.injection.internal.rewrite.RewritingLoader;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.Host;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The production agent on a virtual processor: commissioned once, and then assembled anew for each trial. */
public final class Rig {
    /** Calibrating the self-test runs this long without reading the clock. */
    private static final long LEAST_PATIENCE_NANOS = 50_000_000;

    /** More than commissioning makes without reading the clock. */
    private static final int MOST_RUNS_IN_A_ROW = 64;

    private final VirtualProcessor processor;
    private final int cores;
    private final List<? extends Task<?>> tasks;
    private final Consumer<RecoveryAgent.Builder> settings;
    private final Function<Task<?>, Supplier<? extends ControlLaw>> twins;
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
        this(
                loader,
                processor,
                cores,
                tasks,
                settings,
                task -> loader.twinsOf(task.factory().get().getClass(), ControlLaw.class));
    }

    /** @param twins makes each task's replicas, of the loader's classes */
    Rig(
            RewritingLoader loader,
            VirtualProcessor processor,
            int cores,
            List<? extends Task<?>> tasks,
            Consumer<RecoveryAgent.Builder> settings,
            Function<Task<?>, Supplier<? extends ControlLaw>> twins) {
        this.twins = twins;
        this.processor = processor;
        this.cores = cores;
        this.tasks = tasks;
        this.settings = settings;
        hangNanos = tasks.stream()
                .mapToLong(task -> task.hangTimeout().toNanos())
                .max()
                .orElse(0);
        Workbench first = commission(loader);
        // Only commissioning shows which fields are tunable, and the known answers rest on their values.
        bench = tune(first) ? commission(loader) : first;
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

    /** Where each task runs. */
    List<Placement> placements() {
        return bench.placements(builder());
    }

    public LawAccess law(int task) {
        return bench.law(task);
    }

    Tuning tuning(int task) {
        return bench.tuning(task);
    }

    /** The units that some tasks' laws use; all of them, if they do no arithmetic. */
    public List<FaultUnit> unitsUsed(int... places) {
        Set<FaultUnit> used = processor.unitsUsedBy(() -> IntStream.of(places).forEach(bench::exercise));
        return used.isEmpty() ? List.of(FaultUnit.values()) : List.copyOf(used);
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
            public void runBesideAt(long nanoTime, int cpu, Runnable work) {
                processor.runBesideAt(nanoTime, cpu, work);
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

    /** Does what the watchdog's thread and the background thread would have done in this much time. */
    void runOwnThreads(Host agent, long nanos) {
        processor.suspend();
        agent.watch(nanos);
        agent.poll();
        processor.resume();
    }

    /** Whether the task's thread has hung since the last new agent. It would never have come back. */
    public boolean hung() {
        return hung;
    }

    /**
     * Commissioning makes many runs between two looks at the clock, and must not be cut short in the middle of them: the law would seem to vary. So
     * it gets time for them all. Only a law that hangs even then, perhaps on just some inputs, is tried again with the time of one.
     */
    private Workbench commission(RewritingLoader loader) {
        long oneRun = Math.max(hangNanos, LEAST_PATIENCE_NANOS);
        try {
            Workbench patient = commission(
                    loader, MOST_RUNS_IN_A_ROW * Math.min(oneRun, Long.MAX_VALUE / 4 / MOST_RUNS_IN_A_ROW), true);
            if (!hung) {
                return patient;
            }
        } catch (RuntimeException | VirtualProcessor.Hung e) {
            if (!hung) {
                throw e;
            }
        }
        try {
            return commission(loader, oneRun, false);
        } catch (IllegalArgumentException | VirtualProcessor.Hung e) {
            throw new IllegalArgumentException(
                    "a run of " + tasks.stream().map(Task::name).collect(Collectors.joining(" or "))
                            + ", or its constructor, never returns, or takes more than "
                            + Durations.format((double) oneRun)
                            + " on the simulated processor, where an operation takes "
                            + VirtualProcessor.OPERATION_NANOS
                            + " ns. Give each @Input a range, or the task samples or a longer period",
                    e);
        }
    }

    /** @param once whether the first hang ends all later runs at once */
    private Workbench commission(RewritingLoader loader, long patienceNanos, boolean once) {
        processor.restart(cores);
        hung = false;
        processor.giveUpAfter(patienceNanos, () -> {
            hung = true;
            if (once) {
                processor.giveUpAfter(1_000, () -> {});
            }
        });
        return Workbench.of(builder(), new QuickUnits(loader, processor), twins);
    }

    /** Gives the replicas' classes the program's tunable values, and returns whether they had others. */
    private boolean tune(Workbench commissioned) {
        boolean changed = false;
        for (int task = 0; task < tasks.size(); task++) {
            Class<?> original = tasks.get(task).factory().get().getClass();
            changed |= commissioned
                    .tuning(task)
                    .copy(original, commissioned.law(task).type());
        }
        return changed;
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
