package dev.reprise.internal.agent;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.FaultProfile;
import dev.reprise.Incident;
import dev.reprise.Platform;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.estimates.EstimatesFile;
import dev.reprise.internal.journal.Journal;
import dev.reprise.internal.journal.JvmFlags;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.law.Commission;
import dev.reprise.internal.law.Mapping;
import dev.reprise.internal.monitor.AgentBean;
import dev.reprise.internal.recovery.CorePool;
import dev.reprise.internal.recovery.Rules;
import dev.reprise.internal.retry.Prior;
import dev.reprise.internal.selftest.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The settings of an agent. Besides {@link #start}, it offers a harness the two halves of that, with no threads. */
public final class AgentBuilder implements RecoveryAgent.Builder {
    private static final long LEAST_JOURNAL_BYTES = 16L << 20;
    private static final Duration LONGEST = Duration.ofDays(36_500);

    final List<Task<?>> tasks = new ArrayList<>();
    final List<Consumer<Incident>> listeners = new ArrayList<>();
    final List<TestTask> tests = new ArrayList<>();
    Platform platform = Platform.unpinned();

    @Nullable
    Path journal;

    long journalBytes = 256L << 20;
    long setupNanos;
    long testPeriodNanos = 1_000_000_000;
    private @Nullable Path estimatesFile;
    private @Nullable String jmxName;
    private FaultProfile prior = FaultProfile.DEFAULT;
    private double priorWeight = 1;
    private Duration halfLife = Duration.ofHours(1);
    private int symptoms = 4;
    private long diagnosisNanos = 2_000_000;

    /** A user's test task. */
    record TestTask(BooleanSupplier test, long longestNanos) {}

    @Override
    public AgentBuilder task(Task<?> task) {
        require(
                tasks.stream().noneMatch(other -> other.name().equals(task.name())),
                "two tasks are named " + task.name() + "; rename one");
        tasks.add(task);
        return this;
    }

    @Override
    public AgentBuilder platform(Platform platform) {
        int[] cores = platform.cores();
        require(
                cores.length > 0 && Arrays.stream(cores).distinct().count() == cores.length,
                "a platform must have at least one core, and none twice");
        this.platform = platform;
        return this;
    }

    @Override
    public AgentBuilder journal(Path directory) {
        journal = requireNonNull(directory, "directory");
        return this;
    }

    @Override
    public AgentBuilder journalLimit(long bytes) {
        require(bytes >= LEAST_JOURNAL_BYTES, "journal-limit must be at least 16 MiB, but is " + bytes + " bytes");
        journalBytes = bytes;
        return this;
    }

    @Override
    public AgentBuilder estimatesFile(Path file) {
        estimatesFile = requireNonNull(file, "file");
        return this;
    }

    @Override
    public AgentBuilder prior(FaultProfile prior, double weight) {
        require(weight >= 1e-9 && weight <= 1e9, "the prior's weight must lie between 1e-9 and 1e9, but is " + weight);
        this.prior = requireNonNull(prior, "prior");
        priorWeight = weight;
        return this;
    }

    @Override
    public AgentBuilder halfLife(Duration halfLife) {
        positive("half-life", halfLife);
        this.halfLife = halfLife;
        return this;
    }

    @Override
    public AgentBuilder symptoms(int symptoms) {
        require(symptoms >= 1, "symptoms must be at least 1, but is " + symptoms);
        this.symptoms = symptoms;
        return this;
    }

    @Override
    public AgentBuilder diagnosisTime(Duration time) {
        diagnosisNanos = positive("diagnosis-time", time);
        return this;
    }

    @Override
    public AgentBuilder setupTime(Duration time) {
        setupNanos = time.isZero() ? 0 : positive("setup-time", time);
        return this;
    }

    @Override
    public AgentBuilder testPeriod(Duration period) {
        testPeriodNanos = positive("test-period", period);
        return this;
    }

    @Override
    public AgentBuilder testTask(BooleanSupplier test, Duration longest) {
        tests.add(new TestTask(requireNonNull(test, "test"), positive("a test task's longest time", longest)));
        return this;
    }

    @Override
    public AgentBuilder jmx(String name) {
        require(!name.isBlank(), "the JMX name must not be blank");
        jmxName = name;
        return this;
    }

    @Override
    public AgentBuilder onIncident(Consumer<Incident> listener) {
        listeners.add(requireNonNull(listener, "listener"));
        return this;
    }

    @Override
    public RecoveryAgent start() {
        return start(Equipment.NATIVE_UNITS, Task::factory);
    }

    /** As {@link #start()}, with the units and replicas that a harness has rewritten. */
    public Agent start(Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        if (journal != null) {
            JvmFlags.require();
        }
        EstimatesFile estimates = openEstimates();
        Equipment equipment = Equipment.prepare(this, newPool(estimates), units, replicas);
        Rehearsal.once(equipment.selfTest(), journal != null);
        Agent agent = assemble(equipment, estimates);
        try {
            agent.startThreads(jmxName == null ? () -> {} : AgentBean.register(agent, jmxName));
        } catch (IllegalStateException e) {
            agent.close();
            throw e;
        }
        return agent;
    }

    /**
     * Commissions the tasks, for any number of agents that run one after another.
     *
     * @param replicas the factory of each task's replicas, which a harness may have rewritten, as it may the units
     */
    public Equipment commission(Units units, Function<Task<?>, Supplier<? extends ControlLaw>> replicas) {
        return Equipment.prepare(this, newPool(null), units, replicas);
    }

    /** An agent that has no threads, logs nothing, and keeps estimates only in a file that is named. The caller calls {@link Agent#poll} and {@link Agent#watch} instead. */
    public Agent assemble(Equipment equipment) {
        return assemble(equipment, estimatesFile == null ? null : openEstimates());
    }

    private Agent assemble(Equipment equipment, @Nullable EstimatesFile estimates) {
        RunHeader run = header(equipment);
        Journal opened = null;
        if (journal != null) {
            JvmFlags.require();
            opened = new Journal(journal, journalBytes, run);
        }
        try {
            Background background = new Background(run, opened, estimates, listeners);
            return new Agent(this, equipment, newPool(estimates), background, opened == null ? null : opened.feed());
        } catch (RuntimeException e) {
            if (opened != null) {
                opened.close();
            }
            throw e;
        }
    }

    RunHeader header(Equipment equipment) {
        List<TaskHeader> headers = new ArrayList<>();
        for (Task<?> task : tasks) {
            Commission commission = equipment.commissions().get(headers.size());
            Mapping mapping = commission.mapping();
            headers.add(new TaskHeader(
                    task.name(),
                    commission.lawClass(),
                    commission.codeHash(),
                    task.period().toNanos(),
                    task.deadline().toNanos(),
                    task.placement(),
                    Rules.of(task, mapping.steps(), setupNanos),
                    mapping.inputs().signals(),
                    mapping.layout().signals(),
                    mapping.layout().firstOutput(),
                    commission.initialImage()));
        }
        return new RunHeader(
                System.currentTimeMillis(),
                RunHeader.thisJvm(),
                RunHeader.thisArchitecture(),
                cores(),
                prior(),
                diagnosisNanos,
                headers);
    }

    private @Nullable EstimatesFile openEstimates() {
        Path file = estimatesFile == null && journal != null ? journal.resolve("estimates") : estimatesFile;
        return file == null ? null : new EstimatesFile(file);
    }

    private CorePool newPool(@Nullable EstimatesFile estimates) {
        CorePool pool = new CorePool(cores(), prior(), diagnosisNanos);
        if (estimates != null) {
            estimates.applyTo(pool);
        }
        return pool;
    }

    private int[] cores() {
        return Arrays.stream(platform.cores()).limit(CorePool.MOST).toArray();
    }

    private Prior prior() {
        return Prior.of(prior, priorWeight, halfLife, symptoms);
    }

    private static long positive(String key, Duration time) {
        require(
                !time.isNegative() && !time.isZero() && time.compareTo(LONGEST) <= 0,
                key + " must be positive and at most a century, but is " + time);
        return time.toNanos();
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
