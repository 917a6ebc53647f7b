package dev.reprise.kernel.plan;

import dev.reprise.Protection;
import dev.reprise.kernel.internal.search.Piece;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns periods, deadlines and execution times into a non-preemptive cyclic table that maximises the detection of permanent
 * faults. The same tasks always give the same plan. Not thread-safe.
 */
public final class Planner {
    private static final int MOST_TASKS = 2_000;

    private final List<Timing> tasks = new ArrayList<>();
    private double activation = 0.1;
    private boolean roundPeriods;
    private Duration restartTime = Duration.ofNanos(50_000);
    private Duration testTime = Duration.ofNanos(20_000);
    private @Nullable Duration testPeriod;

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
        restartTime = time.isZero() ? time : Timing.positive("restart-time", time);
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
     * Searches for the best table, for a few seconds at most.
     *
     * @throws NoPlanException if there is none, or none was found
     */
    public Plan plan() {
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException("there are no tasks to plan");
        }
        List<Timing> all = new ArrayList<>(tasks);
        if (testPeriod != null) {
            all.add(Timing.of("the test slot", testPeriod, testTime).protection(Protection.NONE));
        }
        List<Timing> shortened = Periods.tooLong(all) ? Periods.rounded(all).orElse(all) : all;
        List<Timing> planned = roundPeriods ? shortened : all;
        List<String> reasons = new ArrayList<>(Obstacles.of(planned));
        if (reasons.isEmpty() && !Periods.tooLong(planned)) {
            Obstacles.overload(planned, Periods.hyperperiod(planned)).ifPresent(reasons::add);
        }
        boolean impossible = !reasons.isEmpty();
        if (Periods.tooLong(planned)) {
            reasons.add(Obstacles.hyperperiod(planned)
                    + (Periods.tooLong(shortened)
                            ? " No shortening by up to 15% cures that."
                            : " Rounding the periods (--round-periods) cures that."));
        }
        Piece[] order = reasons.isEmpty() ? new Ordering(planned, activation, restartTime.toNanos()).best() : null;
        if (order != null) {
            return new Tabulation(planned, tasks.size(), order, activation)
                    .plan(restartTime.toNanos(), testTime.toNanos());
        }
        if (reasons.isEmpty()) {
            reasons.add(
                    "The search found no table, though one may exist. Lower a reserve, split the longest task, or protect fewer.");
        }
        throw new NoPlanException(String.join(" ", reasons), impossible, protectable(shortened));
    }

    /** As many of the tasks as can keep their protection, the cheapest first; null if the set fails even with none. */
    private @Nullable List<String> protectable(List<Timing> all) {
        if (!feasible(all, List.of())) {
            return null;
        }
        List<Timing> candidates = all.stream()
                .filter(task -> task.twice()
                        && (all.size() > 100
                                || Obstacles.of(keeping(all, List.of(task))).isEmpty()))
                .sorted(Comparator.comparingDouble(Timing::utilisation))
                .toList();
        int works = 0;
        int fails = candidates.size() + 1;
        while (fails - works > 1) {
            int middle = (works + fails) / 2;
            if (feasible(all, candidates.subList(0, middle))) {
                works = middle;
            } else {
                fails = middle;
            }
        }
        return all.stream()
                .filter(candidates.subList(0, works)::contains)
                .map(Timing::name)
                .toList();
    }

    private boolean feasible(List<Timing> all, List<Timing> kept) {
        List<Timing> trial = keeping(all, kept);
        return !Periods.tooLong(trial)
                && Obstacles.of(trial).isEmpty()
                && new Ordering(trial, activation, 0).quicklyFeasible();
    }

    private static List<Timing> keeping(List<Timing> all, List<Timing> kept) {
        return all.stream()
                .map(task -> kept.contains(task) ? task : task.protection(Protection.NONE))
                .toList();
    }
}
