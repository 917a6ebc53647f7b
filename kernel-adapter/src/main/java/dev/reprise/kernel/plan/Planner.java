package dev.reprise.kernel.plan;

import dev.reprise.Protection;
import dev.reprise.kernel.internal.response.ResponseAnalysis;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns periods, deadlines and execution times into cyclic tables that maximise the detection of permanent faults, or into fixed
 * priorities. The same tasks always give the same plan. Not thread-safe.
 */
public final class Planner {
    private static final int MOST_TASKS = 2_000;

    private final List<Timing> tasks = new ArrayList<>();
    private double activation = 0.1;
    private boolean roundPeriods;
    private Duration restartTime = Duration.ofNanos(50_000);
    private Duration testTime = Duration.ofNanos(20_000);
    private @Nullable Duration testPeriod;
    private long faultIntervalNanos = ResponseAnalysis.NO_FAULTS;

    /** A planner with no tasks. */
    public Planner() {}

    /** Adds a task. There may be 2,000. */
    public Planner task(Timing task) {
        if (tasks.stream().anyMatch(other -> other.name().equals(task.name()))) {
            throw new IllegalArgumentException("two tasks are named " + task + "; rename one");
        } else if (tasks.size() == MOST_TASKS) {
            throw new IllegalArgumentException("a plan has at most " + MOST_TASKS + " tasks");
        }
        tasks.add(task);
        return this;
    }

    /** Sets the share of operations that activate a fault. The default is 0.1. */
    public Planner activation(double share) {
        if (!(share >= 1e-12 && share <= 1)) {
            throw new IllegalArgumentException("activation must be above 0 and at most 1, but is " + share);
        }
        activation = share;
        return this;
    }

    /** Lets the planner shorten periods, by at most 15%, if the table would otherwise have more than 200,000 slots. */
    public Planner roundPeriods(boolean allowed) {
        roundPeriods = allowed;
        return this;
    }

    /** Sets what a restart takes beyond its two runs: the move and the guards. The default is 50 µs. */
    public Planner restartTime(Duration time) {
        restartTime = Timing.positiveOrZero("restart-time", time);
        return this;
    }

    /** Sets the least time that is of use to test tasks. The default is 20 µs. */
    public Planner testTime(Duration time) {
        testTime = Timing.positive("test-time", time);
        return this;
    }

    /** Keeps a test slot free in every such period. By default, tests take only the time that is left. */
    public Planner testPeriod(Duration period) {
        testPeriod = Timing.positive("test-period", period);
        return this;
    }

    /**
     * Sets the least time between faults that a preemptive plan must survive. By default its response times allow for no fault.
     *
     * @see PreemptivePlan#shortestFaultInterval()
     */
    public Planner faultInterval(Duration time) {
        faultIntervalNanos = Timing.positive("fault-interval", time).toNanos();
        return this;
    }

    /**
     * Searches for the best table for one thread, for a few seconds at most. The other cores that a cross-core or parallel task uses
     * are taken to be free.
     *
     * @throws IllegalArgumentException if a producer is unknown, or the producers form a cycle
     * @throws NoPlanException if there is none, or none was found
     */
    public Plan plan() {
        return table(checked(), new CoreCount(1, false));
    }

    /**
     * As {@link #plan()}, with a table for each of 1 to 64 cores, and a plan for each smaller number of them. That takes
     * longer with each core. A task that needs more cores than there are is planned as the agent would run it: with two replicas, or
     * on one core.
     */
    public Plan plan(int cores) {
        CoreCount count = CoreCount.of(cores);
        return table(count.adapt(checked()), count);
    }

    /**
     * As {@link #plan(int)}, but gives each task a core and a fixed priority. It needs no table, so no period is rounded.
     *
     * @throws IllegalArgumentException also if only some tasks have a priority
     */
    public PreemptivePlan planPreemptive(int cores) {
        CoreCount count = CoreCount.of(cores);
        FixedPriorities.requireAllOrNone(tasks);
        return new Planning<>(new FixedPriorities(activation, faultIntervalNanos)).plan(count.adapt(checked()), count);
    }

    private List<Timing> checked() {
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException("there are no tasks to plan");
        }
        Chains.check(tasks);
        return tasks;
    }

    private Plan table(List<Timing> given, CoreCount count) {
        List<Timing> all = new ArrayList<>(given);
        if (testPeriod != null) {
            all.add(Timing.of("the test slot", testPeriod, testTime).protection(Protection.NONE));
        }
        List<Timing> shortened = Periods.tooLong(all) ? Periods.rounded(all).orElse(all) : all;
        CyclicTables tables = new CyclicTables(
                testPeriod == null ? null : shortened.get(given.size()),
                activation,
                restartTime.toNanos(),
                testTime.toNanos());
        Planning<Plan> planning = new Planning<>(tables);
        if (!Periods.tooLong(roundPeriods ? shortened : all)) {
            return planning.plan(shortened.subList(0, given.size()), count);
        }
        List<String> reasons = Obstacles.ofTable(Shedding.weakestProposal(all), count);
        boolean impossible = !reasons.isEmpty();
        reasons.add(Obstacles.hyperperiod(all)
                + (Periods.tooLong(shortened)
                        ? " No shortening by up to 15% cures that."
                        : " Rounding the periods (--round-periods) cures that."));
        throw planning.refusal(new Reasons(reasons, impossible), shortened.subList(0, given.size()), count);
    }
}
