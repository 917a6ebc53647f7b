package dev.reprise.injection.internal.access;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.host.Host;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.units.Units;
import dev.reprise.internal.state.commissioning.Factories;
import dev.reprise.internal.state.replica.Mapping;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** Tasks that have been commissioned once, for agents whose laws and self-test a harness may have rewritten. */
public final class Workbench {
    private static final Instant SIMULATED_START = Instant.parse("2026-01-01T00:00:00Z");

    private final Preparation preparation;

    private Workbench(Preparation preparation) {
        this.preparation = preparation;
    }

    /**
     * Commissions the tasks of some settings, for any number of agents that run one after another.
     *
     * @param replicas makes each task's replicas
     */
    public static Workbench of(
            RecoveryAgent.Builder settings, Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        return new Workbench(new Assembly(trusted(settings).startDate(SIMULATED_START)).commission(units, replicas));
    }

    /** Starts one agent with its threads, as {@link RecoveryAgent.Builder#start} does. */
    public static Host start(
            RecoveryAgent.Builder settings, Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        return Host.of(new Assembly(trusted(settings)).start(units, replicas));
    }

    /** New settings, for an agent of the same classes as this one, whichever loader has defined them. */
    public static RecoveryAgent.Builder newSettings() {
        return new AgentBuilder();
    }

    /** Makes instances of a class by its constructor without arguments, and says what is wrong if it has none. */
    public static <T> Supplier<T> factoryOf(Class<T> type) {
        return Factories.of(type);
    }

    /** The law's class of this name, initialised. It says what is wrong if there is none. */
    public static Class<? extends ControlLaw> lawClass(String name, ClassLoader loader) {
        return Factories.lawClass(name, loader);
    }

    /** An agent with no threads, which logs nothing. The settings must have the tasks that were commissioned, in order. */
    public Host newAgent(RecoveryAgent.Builder settings) {
        return Host.of(new Assembly(settings).assemble(preparation));
    }

    /** The same, for tasks that may be parallel. */
    public Host newAgent(RecoveryAgent.Builder settings, SimulatedCores cores) {
        return Host.of(new Assembly(trusted(settings), cores).assemble(preparation));
    }

    /** Where an agent with these settings would run each task. */
    public List<Placement> placements(RecoveryAgent.Builder settings) {
        return new Assembly(trusted(settings)).placements(preparation);
    }

    private static AgentBuilder trusted(RecoveryAgent.Builder settings) {
        return ((AgentBuilder) settings).trustPlatform();
    }

    /** How long one run of a task's law took. */
    public long runNanos(int task) {
        return preparation.commissions().get(task).runNanos();
    }

    /** Runs all of a law's known answers, to show what the law does. */
    public void exercise(int task) {
        LongStream.range(0, 32).forEach(preparation.commissions().get(task).knownAnswers()::passes);
    }

    public Tuning tuning(int task) {
        return new Tuning(preparation.commissions().get(task).shared().tunables);
    }

    public LawAccess law(int task) {
        Mapping mapping = preparation.commissions().get(task).mapping();
        return new LawAccess(mapping);
    }
}
