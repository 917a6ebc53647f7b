package dev.reprise.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.reprise.FaultProfile;
import dev.reprise.Heartbeat;
import dev.reprise.Incident;
import dev.reprise.Placement;
import dev.reprise.Platform;
import dev.reprise.Protection;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.cores.TestTask;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.standby.Standby;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of an agent, each checked as it is given. {@link Assembly} makes the agent. */
public final class AgentBuilder implements RecoveryAgent.Builder {
    private static final long LEAST_JOURNAL_BYTES = 16L << 20;
    private static final long LEAST_DEFAULT_TAKEOVER_NANOS = 100_000_000;
    private static final Duration LONGEST = Duration.ofDays(36_500);

    final List<Task<?>> tasks = new ArrayList<>();
    final List<Consumer<Incident>> listeners = new ArrayList<>();
    final List<TestTask> tests = new ArrayList<>();
    private @Nullable Platform platform;
    private boolean platformTrusted;
    private @Nullable Machine machine;

    @Nullable
    Path journal;

    long journalBytes = 256L << 20;
    long setupNanos;
    InstantSource date = InstantSource.system();
    long testPeriodNanos = 1_000_000_000;
    long diagnosisNanos = 2_000_000;

    @Nullable
    Path estimatesFile;

    @Nullable
    String jmxName;

    @Nullable
    Path standby;

    /** Null to call them unless a standby goes on. */
    @Nullable
    Boolean failSafeOnClose;

    private final List<Map.Entry<Heartbeat, Long>> heartbeats = new ArrayList<>();
    final List<Runnable> onActive = new ArrayList<>();
    private final List<Runnable> onStandby = new ArrayList<>();
    boolean candidate;
    private long takeoverNanos;
    private long resumeNanos = 10_000_000_000L;
    private FaultProfile prior = FaultProfile.DEFAULT;
    private double priorWeight = 1;
    private Duration halfLife = Duration.ofHours(1);
    private int symptoms = 4;

    @Override
    public AgentBuilder task(Task<?> task) {
        require(
                tasks.stream().noneMatch(other -> other.name().equals(task.name())),
                "two tasks are named " + task.name() + "; rename one");
        tasks.add(task);
        machine = null;
        return this;
    }

    @Override
    public AgentBuilder platform(Platform platform) {
        int[] cores = platform.cores();
        require(
                cores.length > 0 && Arrays.stream(cores).distinct().count() == cores.length,
                "a platform must have at least one core, and none twice");
        this.platform = platform;
        platformTrusted = false;
        machine = null;
        return this;
    }

    /** For a harness: has the platform that is set count as one of Reprise's own, which workers may call. */
    public AgentBuilder trustPlatform() {
        platformTrusted = platform != null;
        machine = null;
        return this;
    }

    /** For a harness: has the laws' time begin at a date that is the same in every campaign. */
    public AgentBuilder startDate(Instant start) {
        date = InstantSource.fixed(start);
        return this;
    }

    /** The first call looks for the cores, unless a platform is set. */
    Machine machine() {
        if (machine == null) {
            machine = Machine.of(
                    platform, platformTrusted, tasks.stream().anyMatch(task -> task.protection() != Protection.NONE));
        }
        return machine;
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
    public AgentBuilder standby(Path directory) {
        standby = requireNonNull(directory, "directory");
        return this;
    }

    @Override
    public AgentBuilder takeoverAfter(Duration silence) {
        takeoverNanos = positive("takeover-after", silence);
        require(
                takeoverNanos >= 10_000_000,
                "takeover-after must be at least 10 ms, but is " + Durations.exact(silence));
        return this;
    }

    @Override
    public AgentBuilder resumeWithin(Duration age) {
        resumeNanos = age.isZero() ? 0 : positive("resume-within", age);
        return this;
    }

    @Override
    public AgentBuilder onActive(Runnable callback) {
        onActive.add(requireNonNull(callback, "callback"));
        return this;
    }

    @Override
    public AgentBuilder onStandby(Runnable callback) {
        onStandby.add(requireNonNull(callback, "callback"));
        return this;
    }

    @Override
    public AgentBuilder candidate(boolean may) {
        candidate = may;
        return this;
    }

    @Override
    public AgentBuilder heartbeat(Heartbeat heartbeat) {
        heartbeats.add(Map.entry(heartbeat, positive("a heartbeat's interval", heartbeat.interval())));
        return this;
    }

    @Override
    public AgentBuilder failSafeOnClose(boolean call) {
        failSafeOnClose = call;
        return this;
    }

    @Override
    public AgentBuilder onIncident(Consumer<Incident> listener) {
        listeners.add(requireNonNull(listener, "listener"));
        return this;
    }

    @Override
    public RecoveryAgent start() {
        return new Assembly(this).start(Preparation.NATIVE_UNITS, Task::factory);
    }

    /** @throws IllegalArgumentException with every contradiction, and its fix */
    void checkTogether() {
        List<String> problems = new ArrayList<>();
        if (tasks.isEmpty()) {
            problems.add("it has no task; add one");
        }
        tasks.stream()
                .filter(task -> task.placement() == Placement.CROSS_CORE || task.placement() == Placement.PARALLEL)
                .filter(task -> platform == null && !Machine.canFindCores())
                .forEach(
                        task -> problems.add(
                                "task " + task + " is " + Names.of(task.placement())
                                        + ", but without reprise-kernel-adapter the default platform has one core; add that jar, set a platform, or leave the placement out"));
        problems.addAll(LinkChecks.problemsOf(tasks));
        if (tests.stream().mapToLong(TestTask::longestNanos).sum() > testPeriodNanos) {
            problems.add("its test tasks take longer than its test-period; lengthen that");
        }
        if (journal != null
                && estimatesFile != null
                && journal.toAbsolutePath()
                        .normalize()
                        .equals(estimatesFile.toAbsolutePath().normalize())) {
            problems.add("its estimates-file is its journal's directory; name a file, or leave it out");
        }
        if (candidate && standby == null) {
            problems.add("it is a candidate, but has no standby directory; name that of the running version");
        }
        if (takeoverNanos != 0 && takeoverNanos <= shortestPeriodNanos()) {
            problems.add(
                    "its takeover-after is within its shortest period, so a standby would take over between two jobs; lengthen it");
        }
        require(problems.isEmpty(), "the agent: " + String.join(". Also, ", problems));
    }

    List<HeartbeatSender> heartbeatSenders() {
        return heartbeats.stream()
                .map(each -> new HeartbeatSender(each.getKey(), each.getValue()))
                .toList();
    }

    Standby.Settings standbySettings() {
        long period = shortestPeriodNanos();
        long takeover = takeoverNanos == 0 ? Math.max(LEAST_DEFAULT_TAKEOVER_NANOS, 3 * period) : takeoverNanos;
        return new Standby.Settings(
                takeover,
                resumeNanos,
                List.copyOf(onActive),
                List.copyOf(onStandby),
                estimatesFile != null || journal != null);
    }

    private long shortestPeriodNanos() {
        return tasks.stream().mapToLong(task -> task.period().toNanos()).min().orElse(0);
    }

    Prior prior() {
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
