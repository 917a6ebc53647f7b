package dev.reprise.kernel.plan;

import dev.reprise.Placement;
import dev.reprise.Protection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the strongest protection that fits. Every task starts at its weakest, and is raised a level at a time: the most critical first,
 * and among equals the lowest level and then the cheapest task. So no task gains anything at the cost of a more critical one.
 */
final class Shedding {
    /** With more tasks, it takes too long to look for obstacles to each step alone. */
    private static final int MOST_TO_SIFT = 100;

    private final Scheme<?> scheme;
    private final CoreCount count;
    private final Function<Timing, List<Timing>> levels;

    private record Step(int task, int level, Timing timing) {}

    /** @param levels what a task may be, from the weakest to itself */
    Shedding(Scheme<?> scheme, CoreCount count, Function<Timing, List<Timing>> levels) {
        this.scheme = scheme;
        this.count = count;
        this.levels = levels;
    }

    static List<Timing> allOrNothing(Timing task) {
        return task.twice() ? List.of(unprotected(task), task) : List.of(task);
    }

    /** The levels that a running task can change to. One that sends frames keeps two cores while there are two. */
    static List<Timing> fallbacks(Timing task) {
        List<Timing> levels = new ArrayList<>(allOrNothing(task));
        for (int cores = task.partners(); cores > 0; cores--) {
            levels.add(1, task.within(cores));
        }
        levels.removeIf(level -> task.isFramed() && task.partners() > 0 && level.partners() == 0);
        return levels;
    }

    /** The same for a task that leaves its protection to the planner, with TED before TEM, since it needs no reserve. */
    static List<Timing> proposals(Timing task) {
        List<Timing> levels = new ArrayList<>(task.isProposed() ? fallbacks(task) : List.of(task));
        if (task.isProposed() && task.protection() == Protection.TEM) {
            levels.add(1, task.within(1).protection(Protection.TED));
        }
        return levels;
    }

    static List<Timing> weakestProposal(List<Timing> tasks) {
        return tasks.stream().map(task -> proposals(task).get(0)).toList();
    }

    private static Timing unprotected(Timing task) {
        return task.protection(Protection.NONE).placement(Placement.SAME_CORE).replicas(2);
    }

    /**
     * The tasks at their strongest; null if they do not fit even at their weakest.
     *
     * @param effort how much to spend on the steps that come after the first that does not fit
     */
    @Nullable
    List<Timing> strongest(List<Timing> tasks, double effort) {
        if (scheme.fits(tasks, count)) {
            return tasks;
        }
        List<Timing> weakest =
                tasks.stream().map(task -> levels.apply(task).get(0)).toList();
        List<Step> steps = steps(tasks, weakest);
        int taken = stepsThatFit(weakest, steps);
        if (taken < 0) {
            return null;
        }
        List<Timing> best = after(weakest, steps.subList(0, taken));
        double until = scheme.spent() + effort;
        for (int next = taken + 1; next < steps.size() && scheme.spent() < until; next++) {
            List<Timing> trial = after(best, List.of(steps.get(next)));
            best = scheme.fits(trial, count) ? trial : best;
        }
        return best;
    }

    /** How many of the first steps fit, or -1. A search costs far more than a look for obstacles, and the most that have none often fit. */
    private int stepsThatFit(List<Timing> weakest, List<Step> steps) {
        LongFunction<List<Timing>> raised = some -> after(weakest, steps.subList(0, (int) some));
        LongPredicate fits = some -> scheme.fits(raised.apply(some), count);
        long most = Bisection.lastThatHolds(
                0,
                steps.size() + 1L,
                some -> scheme.obstacles(raised.apply(some), count).isEmpty());
        if (fits.test(most)) {
            return (int) most;
        }
        return most > 0 && fits.test(0) ? (int) Bisection.lastThatHolds(0, most, fits) : -1;
    }

    private List<Step> steps(List<Timing> tasks, List<Timing> weakest) {
        List<Step> steps = new ArrayList<>();
        for (int task = 0; task < tasks.size(); task++) {
            List<Timing> own = levels.apply(tasks.get(task));
            for (int level = 1; level < own.size(); level++) {
                steps.add(new Step(task, level, own.get(level)));
            }
        }
        return steps.stream()
                .filter(step -> tasks.size() > MOST_TO_SIFT
                        || scheme.obstacles(after(weakest, List.of(step)), count)
                                .isEmpty())
                .sorted(Comparator.comparingLong((Step step) -> -(long) step.timing.criticality())
                        .thenComparingInt(Step::level)
                        .thenComparingDouble(step -> step.timing.utilisation()))
                .toList();
    }

    private static List<Timing> after(List<Timing> tasks, List<Step> steps) {
        List<Timing> raised = new ArrayList<>(tasks);
        steps.forEach(step -> raised.set(step.task, step.timing));
        return raised;
    }
}
