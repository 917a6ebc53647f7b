package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.host.Workbench;
import dev.reprise.internal.text.Durations;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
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
    private Protection protection = Protection.TEM;
    private Placement placement = Placement.SAME_CORE;
    private long operations = DEFAULT_OPERATIONS;
    private List<Duration> offsets = List.of();
    private @Nullable Duration reserve;

    private Timing(String name, Duration period, Duration wcet) {
        this.name = name;
        this.period = positive("task " + name + ": period", period);
        this.wcet = positive("task " + name + ": wcet", wcet);
        deadline = period;
    }

    /**
     * A task under TEM on one core, whose deadline is its period.
     *
     * @param wcet the longest that one run takes, with its share of the callbacks
     */
    public static Timing of(String name, Duration period, Duration wcet) {
        return new Timing(name, period, wcet);
    }

    /** With a task's own name, period, deadline, protection and placement. */
    public static Timing of(Task<?> task, Duration wcet) {
        return of(task.name(), task.period(), wcet)
                .deadline(task.deadline())
                .protection(task.protection())
                .placement(task.placement());
    }

    /**
     * As {@link #of(Task, Duration)}, with the execution time measured on this machine: three times that of a warm run,
     * and 20 µs for cold caches and short callbacks. That is an estimate, not a bound.
     *
     * @throws IllegalArgumentException if the law cannot be protected
     */
    public static Timing measure(Task<?> task) {
        long runNanos = Workbench.measure(task, MEASURING_NANOS);
        return of(task, Duration.ofNanos((3 * runNanos / 1_000 + 21) * 1_000));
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
        return with(copy -> copy.protection = requireNonNull(level, "protection"));
    }

    /** Sets the placement. */
    public Timing placement(Placement where) {
        return with(copy -> copy.placement = requireNonNull(where, "placement"));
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
     * Sets the least slack for recovery in each job; under TEM it is never less than one run. The default is room to
     * retry and then restart, as far as that fits.
     */
    public Timing reserve(Duration time) {
        return with(copy -> copy.reserve = time.isZero() ? time : positive("task " + name + ": reserve", time));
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
        return twice() && placement == Placement.SAME_CORE;
    }

    /** How long a job without an error keeps the task's thread. */
    long workNanos() {
        return isParallel() ? wcet.toNanos() + HAND_OVER_NANOS : runsInTurnNanos();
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

    /** The reserve that a plan must give. */
    long leastReserveNanos() {
        long stated = reserve == null || !twice() ? 0 : reserve.toNanos();
        return Math.max(stated, protection == Protection.TEM ? wcet.toNanos() : 0);
    }

    /** The reserve that a plan should give if it can. */
    long wantedReserveNanos(long setupNanos) {
        if (reserve != null || !twice()) {
            return leastReserveNanos();
        }
        long retry = protection == Protection.TEM ? wcet.toNanos() : runsInTurnNanos();
        return Math.max(
                leastReserveNanos(),
                Math.min(retry + runsInTurnNanos() + setupNanos, deadline.toNanos() - workNanos()));
    }

    private Timing with(Consumer<Timing> change) {
        Timing copy = new Timing(name, period, wcet);
        copy.deadline = deadline;
        copy.protection = protection;
        copy.placement = placement;
        copy.operations = operations;
        copy.offsets = offsets;
        copy.reserve = reserve;
        change.accept(copy);
        return copy;
    }

    static Duration positive(String key, Duration time) {
        if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(key + " must be positive and at most a day");
        }
        return time;
    }

    private IllegalArgumentException refusal(String problem) {
        return new IllegalArgumentException("task " + name + ": " + problem);
    }
}
