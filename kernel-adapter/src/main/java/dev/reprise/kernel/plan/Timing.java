package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.host.GuardTime;
import dev.reprise.internal.host.RunTime;
import dev.reprise.kernel.internal.search.Demand;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One task, as the planner sees it. Immutable, so any thread may use it: each setting returns a copy. */
public final class Timing {
    private static final Duration LONGEST = Duration.ofDays(1);
    private static final int DEFAULT_OPERATIONS = 10;
    private static final long MEASURING_NANOS = 300_000_000;

    /** What a parallel job takes beyond its run, with room to spare, when the workers are awake. */
    private static final long HAND_OVER_NANOS = 5_000;

    private final String name;
    private final Duration wcet;
    private Duration period;
    private Duration deadline;
    private Duration guardTime = Duration.ZERO;
    private Protection protection = Protection.TEM;
    private Placement placement = Placement.AUTO;
    private long operations = DEFAULT_OPERATIONS;
    private List<Duration> offsets = List.of();
    private @Nullable Duration reserve;
    private int replicas = 2;
    private List<Dependency> links = List.of();
    private long maxJitterNanos = Demand.ANY;
    private int criticality;
    private OptionalInt priority = OptionalInt.empty();
    private boolean proposed;
    private boolean framed;
    private boolean guardIsAuto = true;
    private String place = "";

    private Timing(String name, Duration period, Duration wcet) {
        this.name = name;
        this.period = positive("task " + name + ": period", period);
        this.wcet = positive("task " + name + ": wcet", wcet);
        deadline = period;
    }

    /**
     * A task under TEM, whose deadline is its period, and whose placement is {@linkplain #placement(Placement) left to the planner}.
     *
     * @param wcet the longest that one run takes, with its share of the callbacks
     */
    public static Timing of(String name, Duration period, Duration wcet) {
        return new Timing(name, period, wcet);
    }

    /**
     * With a task's own settings, and after the producers of its links. Where the tasks do not fit otherwise, it does not wait for a
     * producer that is slower than itself. A task with a guard-activation needs a {@link #guardTime(Duration)} too.
     */
    public static Timing of(Task<?> task, Duration wcet) {
        return of(task.name(), task.period(), wcet).deadline(task.deadline()).with(copy -> {
            copy.protection = task.protection();
            copy.placement = task.placement();
            copy.replicas = task.replicas();
            copy.links = task.links().stream()
                    .map(link ->
                            new Dependency(link.producer().name(), link.maxAge().toNanos(), Dependency.Order.PREFERRED))
                    .toList();
            copy.maxJitterNanos = task.maxJitter().map(Duration::toNanos).orElse(Demand.ANY);
            copy.criticality = task.criticality();
            copy.priority = task.priority();
            copy.framed = task.frameId().isPresent();
            copy.guardIsAuto = task.guard() == Guard.AUTO;
        });
    }

    /**
     * As {@link #of(Task, Duration)}, with the execution time measured on this machine: three times that of a warm run,
     * and 20 µs for cold caches and short callbacks. With a guard-activation, the guard time is twice that of a warm guard. These are
     * estimates, not bounds.
     *
     * @throws IllegalArgumentException if the law cannot be protected
     */
    public static Timing measure(Task<?> task) {
        long runNanos = RunTime.measure(task, MEASURING_NANOS);
        return of(task, Duration.ofNanos((3 * runNanos / 1_000 + 21) * 1_000))
                .guardTime(GuardTime.of(task, MEASURING_NANOS));
    }

    /** Sets the time from a job's release to its end: at most the period. */
    public Timing deadline(Duration time) {
        if (positive("task " + name + ": deadline", time).compareTo(period) > 0) {
            throw refusal("its deadline is longer than its period; shorten the deadline");
        }
        return with(copy -> copy.deadline = time);
    }

    /** Sets the protection. */
    public Timing protection(Protection level) {
        return with(copy -> {
            copy.protection = requireNonNull(level, "protection");
            copy.proposed = false;
        });
    }

    /**
     * Leaves the protection to the planner, which proposes the strongest that fits: at most this one, with the placement that is set.
     * Tasks of a higher {@link #criticality(int)} are served first.
     */
    public Timing protectionUpTo(Protection most) {
        return protection(most).with(copy -> copy.proposed = true);
    }

    /**
     * Sets the placement. For {@link Placement#AUTO}, a plan for two cores or more has the task cross-core where that fits, and else on one core. A plan for
     * one thread leaves time for two runs, and the agent chooses the cores.
     */
    public Timing placement(Placement where) {
        return with(copy -> copy.placement = requireNonNull(where, "placement"));
    }

    /** Sets how many replicas a parallel job has, each on a core of its own: 2, which is the default, or 3. */
    public Timing replicas(int count) {
        if (count != 2 && count != 3) {
            throw refusal("replicas must be 2 or 3, but is " + count);
        }
        return with(copy -> copy.replicas = count);
    }

    /** Adds a task whose outputs this one takes. Of jobs that are released together, this task's starts after the producer's ends. */
    public Timing after(String producer) {
        return linked(new Dependency(producer, Demand.ANY, Dependency.Order.REQUIRED));
    }

    /**
     * As {@link #after(String)}, with a limit on the age of the outputs.
     *
     * @param maxAge from the start of the producer's job to the start of any job that takes its outputs
     */
    public Timing after(String producer, Duration maxAge) {
        return linked(new Dependency(
                producer, positive("task " + name + ": max-age", maxAge).toNanos(), Dependency.Order.REQUIRED));
    }

    /** Limits how much the starts of its jobs may differ, each counted from its release. With zero it samples exactly periodically. */
    public Timing maxJitter(Duration most) {
        return withMaxJitter(
                positiveOrZero("task " + name + ": max-jitter", most).toNanos());
    }

    /** Sets how much its protection matters. Where not all fits, the tasks with the lowest number lose theirs first. The default is 0. */
    public Timing criticality(int level) {
        return with(copy -> copy.criticality = level);
    }

    /** Sets its priority in a preemptive plan, where a larger number preempts a smaller. Give all tasks one, or none. */
    public Timing priority(int level) {
        return with(copy -> copy.priority = OptionalInt.of(level));
    }

    /** Says where the task is written, such as {@code tasks.csv:7}, for the refusals that name it. */
    public Timing definedAt(String where) {
        return with(copy -> copy.place = where + ": ");
    }

    /** Sets how many operations of a run use the unit that may fail, spread evenly. The default is 10. */
    public Timing operations(long count) {
        if (count < 1) {
            throw refusal("operations must be at least 1, but is " + count);
        }
        return with(copy -> {
            copy.operations = count;
            copy.offsets = List.of();
        });
    }

    /** Sets when in a run each of those operations happens. */
    public Timing operations(List<Duration> times) {
        if (times.stream().anyMatch(time -> time.isNegative() || time.compareTo(wcet) > 0)) {
            throw refusal("an operation lies outside its wcet of " + Durations.format((double) wcet.toNanos()));
        }
        return operations(times.size())
                .with(copy -> copy.offsets = times.stream().sorted().toList());
    }

    /**
     * Sets the least slack for recovery in each job; under TEM it is never less than one run. The default is room to retry and then restart, and for the default guard, as far as that fits.
     */
    public Timing reserve(Duration time) {
        return with(copy -> copy.reserve = positiveOrZero("task " + name + ": reserve", time));
    }

    /** Sets the time that each protected job needs after its last run, for the guard of a task with a guard-activation. */
    public Timing guardTime(Duration time) {
        return with(copy -> copy.guardTime = positiveOrZero("task " + name + ": guard-time", time));
    }

    /** The time that each job has for its guard. It is zero with no protection. */
    public Duration guardTime() {
        return twice() ? guardTime : Duration.ZERO;
    }

    public String name() {
        return name;
    }

    public Duration period() {
        return period;
    }

    public Duration wcet() {
        return wcet;
    }

    public Duration deadline() {
        return deadline;
    }

    public Protection protection() {
        return protection;
    }

    public Placement placement() {
        return placement;
    }

    public int replicas() {
        return replicas;
    }

    @Override
    public String toString() {
        return name;
    }

    Timing shortenedTo(long periodNanos) {
        return with(copy -> {
            copy.period = Duration.ofNanos(periodNanos);
            copy.deadline = Collections.min(List.of(deadline, copy.period));
        });
    }

    /** As the agent runs it with so few cores. */
    Timing within(int cores) {
        return cores == 1 ? placement(Placement.SAME_CORE).replicas(2) : replicas(Math.min(replicas, cores));
    }

    private Timing linked(Dependency link) {
        if (links.stream().anyMatch(other -> other.producer().equals(link.producer()))) {
            throw refusal("it is after " + link.producer() + " twice; name each producer once");
        }
        return withLinks(Stream.concat(links.stream(), Stream.of(link)).toList());
    }

    Timing withLinks(List<Dependency> all) {
        return with(copy -> copy.links = all);
    }

    Timing withMaxJitter(long nanos) {
        return with(copy -> copy.maxJitterNanos = nanos);
    }

    int criticality() {
        return criticality;
    }

    List<Dependency> links() {
        return links;
    }

    long maxJitterNanos() {
        return maxJitterNanos;
    }

    OptionalInt givenPriority() {
        return priority;
    }

    boolean isPlacedByPlanner() {
        return placement == Placement.AUTO;
    }

    boolean isProposed() {
        return proposed;
    }

    /** Whether it sends frames, which one core cannot make. */
    boolean isFramed() {
        return framed;
    }

    /** Whether the agent sizes its guard by time, so that the plan has none set aside for it. */
    boolean hasAutoGuard() {
        return guardIsAuto && guardTime.isZero();
    }

    /** The start of a refusal that is about this task. */
    String subject() {
        return place + "task " + name;
    }

    /** How many cores a job needs beside its own. */
    int partners() {
        return isParallel() ? replicas - 1 : twice() && !apart() ? 1 : 0;
    }

    long operationCount() {
        return operations;
    }

    List<Duration> offsets() {
        return offsets;
    }

    boolean twice() {
        return protection != Protection.NONE;
    }

    /** Whether its replicas are placed apart. Cross-core ones gain nothing from that. */
    boolean apart() {
        return twice() && (placement == Placement.SAME_CORE || placement == Placement.AUTO);
    }

    /** How long a job without an error keeps the task's thread, with its guard. */
    long workNanos() {
        return (isParallel() ? wcet.toNanos() + HAND_OVER_NANOS : runsInTurnNanos())
                + guardTime().toNanos();
    }

    /** Its runs one after the other, as recovery makes them whatever the placement. */
    long runsInTurnNanos() {
        return wcet.toNanos() * (twice() ? 2 : 1);
    }

    boolean isParallel() {
        return twice() && placement == Placement.PARALLEL;
    }

    double utilisation() {
        return (double) workNanos() / (double) period.toNanos();
    }

    Optional<Duration> statedReserve() {
        return Optional.ofNullable(reserve);
    }

    private Timing with(Consumer<Timing> change) {
        Timing copy = new Timing(name, period, wcet);
        copy.deadline = deadline;
        copy.guardTime = guardTime;
        copy.protection = protection;
        copy.placement = placement;
        copy.operations = operations;
        copy.offsets = offsets;
        copy.reserve = reserve;
        copy.replicas = replicas;
        copy.links = links;
        copy.maxJitterNanos = maxJitterNanos;
        copy.criticality = criticality;
        copy.priority = priority;
        copy.proposed = proposed;
        copy.framed = framed;
        copy.guardIsAuto = guardIsAuto;
        copy.place = place;
        change.accept(copy);
        return copy;
    }

    static Duration positive(String key, Duration time) {
        if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(key + " must be positive and at most a day");
        }
        return time;
    }

    static Duration positiveOrZero(String key, Duration time) {
        return time.isZero() ? time : positive(key, time);
    }

    private IllegalArgumentException refusal(String problem) {
        return new IllegalArgumentException("task " + name + ": " + problem);
    }
}
