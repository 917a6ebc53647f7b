package dev.reprise.cli.check;

import dev.reprise.ControlLaw;
import dev.reprise.Health;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Task;
import dev.reprise.injection.internal.model.Wiring;
import dev.reprise.internal.runtime.Agent;
import dev.reprise.internal.runtime.AgentBuilder;
import dev.reprise.internal.runtime.Assembly;
import dev.reprise.internal.runtime.Preparation;
import dev.reprise.internal.selftest.units.NativeUnits;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.InputGenerator;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.replica.JobInputs;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs one law on real cores, bare or under the production agent, with the same inputs each time. */
final class Bench<L extends ControlLaw> {
    private static final long SEED = 1;

    /** Recovery is not cut short here, whatever the period. */
    private static final long DEADLINE_NANOS = 1_000_000_000;

    final Task<L> task;
    final CommissionedLaw commission;
    final RareFaults rare;

    private final @Nullable LongFunction<Wiring<L>> plant;
    private final SkippingClock clock;
    private final Preparation equipment;

    /**
     * @param plant null for inputs drawn from their ranges
     * @throws CommissioningException if the law cannot be protected
     */
    Bench(Task<L> task, RareFaults rare, @Nullable LongFunction<Wiring<L>> plant, Platform machine) {
        this.task = task;
        this.plant = plant;
        this.rare = rare;
        clock = new SkippingClock(machine);
        equipment = assembly(task.toBuilder().guardActivation(rare.activation()).build())
                .commission(new NativeUnits(), Task::factory);
        commission = equipment.commissions().get(0);
    }

    /**
     * The same law, commissioned for replicas that run at the same time.
     *
     * @throws CommissioningException if they would share something that they write
     */
    Bench<L> inParallel() {
        return new Bench<>(task.toBuilder().placement(Placement.PARALLEL).build(), rare, plant, clock);
    }

    int cores() {
        return clock.cores().length;
    }

    /** The law's steps and acceptance tests, with no agent. Null if it never completes. */
    @Nullable
    Cost bare(long budgetNanos) {
        Meter meter = new Meter(budgetNanos);
        JobInputs tick = new JobInputs(0);
        tick.elapsedNanos = task.period().toNanos();
        L law = task.factory().get();
        Wiring<L> wiring = wiring(SEED);
        while (meter.next()) {
            tick.timeNanos = ++tick.number * tick.elapsedNanos;
            wiring.sense().accept(law);
            meter.start();
            if (completes(law, tick)) {
                meter.stop();
                wiring.actuate().accept(law);
            } else {
                law = task.factory().get();
                wiring = wiring(tick.number);
            }
        }
        return meter.cost();
    }

    /** A job, from the end of {@code sense} to the start of {@code actuate}. Null if none is delivered. */
    @Nullable
    Cost cost(Mode mode, long budgetNanos, Watcher<L> watcher) {
        Meter meter = new Meter(budgetNanos);
        run(mode, meter::next, law -> meter.start(), law -> meter.stop(), watcher);
        return meter.cost();
    }

    /** What a job costs with no settings, if any is delivered, and what the agent says that it chose. */
    record Defaults(@Nullable Cost cost, Health.TaskHealth health) {}

    Defaults defaults(long budgetNanos) {
        Meter meter = new Meter(budgetNanos);
        Health.TaskHealth health = run(
                Mode.DEFAULTS, meter::next, law -> meter.start(), law -> meter.stop(), (agent, wired, failure) -> {});
        return new Defaults(meter.cost(), health);
    }

    /** Runs so many jobs, untimed. */
    void watch(int jobs, Consumer<L> delivered, Watcher<L> watcher) {
        int[] left = {jobs};
        run(Mode.SAME_CORE, () -> left[0]-- > 0, law -> {}, delivered, watcher);
    }

    /** Is shown each job once it has its verdict. */
    interface Watcher<L extends ControlLaw> {
        /** @param failure why it failed safe, or null */
        void ended(Agent agent, Task<L> task, @Nullable String failure);
    }

    private Health.TaskHealth run(
            Mode mode, BooleanSupplier more, Consumer<L> sensed, Consumer<L> delivered, Watcher<L> watcher) {
        Wiring<L> wiring = wiring(SEED);
        @Nullable String[] failure = {null};
        // Nothing replaces a lost worker here, so one that a busy machine holds up must not count as lost.
        Task.Builder<L> settings = task.toBuilder()
                .placement(mode.placement)
                .guard(mode.guard)
                .hangTimeout(task.hangTimeout().plusNanos(DEADLINE_NANOS));
        Task<L> wired = (rare.screens(mode) ? settings.guardActivation(rare.activation()) : settings)
                .sense(wiring.sense().andThen(sensed))
                .actuate(delivered.andThen(wiring.actuate()))
                .failSafe((law, why) -> {
                    failure[0] = why.toString();
                    wiring.failSafe().accept(law);
                })
                .build();
        try (Agent agent = assembly(wired).assemble(equipment)) {
            // As under an executive, test tasks then wait for idle time, and are no part of a job.
            agent.idle(clock.nanoTime());
            while (more.getAsBoolean()) {
                long release = clock.nanoTime();
                failure[0] = null;
                boolean actuated = agent.run(wired, release + DEADLINE_NANOS).actuated();
                watcher.ended(agent, wired, failure[0]);
                if (!actuated) {
                    // Commissioning does the same: random inputs may have led to a state that the law never leaves.
                    agent.reset(wired);
                }
                clock.skipTo(release + task.period().toNanos());
            }
            return agent.health().task(task.name());
        }
    }

    private Assembly assembly(Task<L> only) {
        return new Assembly(new AgentBuilder().task(only).platform(clock).trustPlatform());
    }

    private Wiring<L> wiring(long seed) {
        if (plant != null) {
            return plant.apply(seed);
        }
        ObjIntConsumer<L> inputs = InputGenerator.random(commission.mapping().callbacks(), seed);
        int[] job = {0};
        return new Wiring<>(law -> inputs.accept(law, job[0]++), law -> {}, law -> {});
    }

    private static boolean completes(ControlLaw law, JobInputs tick) {
        try {
            for (tick.step = 0; tick.step < law.steps(); tick.step++) {
                law.step(tick);
                if (!law.accept(tick)) {
                    return false;
                }
            }
            return true;
        } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError e) {
            return false;
        }
    }
}
