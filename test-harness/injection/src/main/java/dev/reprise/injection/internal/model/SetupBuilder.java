package dev.reprise.injection.internal.model;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.Recording;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.system.TaskSystem;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Setup}, with the same defaults for a campaign in a test and for one on the command line. */
public final class SetupBuilder<L extends ControlLaw> {
    /** A trial ends at a hang, and simulating a task's default of 100 ms would take most of a campaign's time. */
    private static final int HANG_PERIODS = 5;

    /** Marks a hang timeout that nobody has chosen, since the period that it depends on is known only at the end. */
    private static final Duration NOT_CHOSEN = Duration.ofDays(365);

    private final Class<?> type;

    /** Null for a system. */
    private final Task.@Nullable Builder<L> task;

    private Consumer<Task.Builder<L>> eachTask = each -> {};
    private @Nullable LongFunction<Wiring<L>> plant;
    private Consumer<RecoveryAgent.Builder> agent = builder -> {};
    private FaultModel fault = FaultModel.of(FaultModel.Kind.PERMANENT);
    private int cores = Setup.DEFAULT_CORES;
    private int jobs = Setup.DEFAULT_JOBS;
    private long seed = 1;
    private boolean idleTests;
    private boolean agentToo;

    public SetupBuilder(Class<L> law) {
        this(
                law,
                Task.of(law.getSimpleName().toLowerCase(Locale.ROOT), Workbench.factoryOf(law))
                        .period(Duration.ofMillis(1))
                        .hangTimeout(NOT_CHOSEN));
    }

    private SetupBuilder(Class<?> type, Task.@Nullable Builder<L> task) {
        this.type = type;
        this.task = task;
    }

    public static SetupBuilder<ControlLaw> ofSystem(Class<? extends TaskSystem> system) {
        return new SetupBuilder<>(system, null);
    }

    /**
     * The one task's settings, to be changed in place.
     *
     * @throws IllegalStateException for a system
     */
    public Task.Builder<L> task() {
        if (task == null) {
            throw new IllegalStateException(
                    type.getName()
                            + " is a system, and so takes no plant and no recording; give its tasks callbacks that stand in for the hardware");
        }
        return task;
    }

    /** @throws IllegalStateException for a system */
    public Class<? extends ControlLaw> lawClass() {
        task();
        return type.asSubclass(ControlLaw.class);
    }

    /** Changes the one task, or each of a system's. */
    public SetupBuilder<L> eachTask(Consumer<Task.Builder<L>> settings) {
        if (task == null) {
            eachTask = eachTask.andThen(settings);
        } else {
            settings.accept(task);
        }
        return this;
    }

    public SetupBuilder<L> plant(@Nullable LongFunction<Wiring<L>> plant) {
        task();
        this.plant = plant;
        return this;
    }

    /** Commissioning gets the first inputs, and each trial those from a place that its seed chooses. */
    @SuppressWarnings("ThreadLocalUsage") // Several threads commission at once, each on an instance of its own.
    public SetupBuilder<L> inputs(Recording recording) {
        ThreadLocal<Recording.Player> samples = new ThreadLocal<>();
        task().samples((instance, job) -> {
            if (job == 0) {
                samples.set(recording.player(0));
            }
            requireNonNull(samples.get()).write(instance);
        });
        return plant(seed -> new Wiring<>(recording.player(seed)::write, instance -> {}, instance -> {}));
    }

    public SetupBuilder<L> agent(Consumer<RecoveryAgent.Builder> agent) {
        this.agent = agent;
        return this;
    }

    public SetupBuilder<L> fault(FaultModel fault) {
        this.fault = fault;
        return this;
    }

    public SetupBuilder<L> cores(int cores) {
        this.cores = cores;
        return this;
    }

    public SetupBuilder<L> jobs(int jobs) {
        this.jobs = jobs;
        return this;
    }

    public SetupBuilder<L> seed(long seed) {
        this.seed = seed;
        return this;
    }

    public SetupBuilder<L> idleTests(boolean idleTests) {
        this.idleTests = idleTests;
        return this;
    }

    public SetupBuilder<L> agentToo(boolean agentToo) {
        this.agentToo = agentToo;
        return this;
    }

    public Setup build() {
        return new Setup(task == null ? system() : law(), agent, fault, cores, jobs, seed, idleTests, agentToo);
    }

    public OneLaw<L> law() {
        Task<L> built = task().build();
        if (built.hangTimeout().equals(NOT_CHOSEN)) {
            built = built.toBuilder()
                    .hangTimeout(built.period().multipliedBy(HANG_PERIODS))
                    .build();
        }
        return new OneLaw<>(type, built, plant);
    }

    @SuppressWarnings("unchecked") // For a system L is ControlLaw, which each of its laws is.
    private WholeSystem system() {
        return WholeSystem.of(type.asSubclass(TaskSystem.class), each -> eachTask.accept((Task.Builder<L>) each));
    }
}
