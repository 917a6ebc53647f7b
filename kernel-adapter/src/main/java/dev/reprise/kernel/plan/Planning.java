package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import dev.reprise.Placement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is the same for tables and for priorities: settles each task's protection, plans, and then plans for each smaller number of
 * cores; or refuses.
 *
 * @param <P> the kind of plan
 */
final class Planning<P> {
    /** The effort for refining a proposal; and that which all the plans to fall back on share, once for shedding and once for planning. */
    private static final double EFFORT = 0.5;

    private final Scheme<P> scheme;

    Planning(Scheme<P> scheme) {
        this.scheme = scheme;
    }

    /** @throws NoPlanException if there is none, or none was found */
    P plan(List<Timing> given, CoreCount count) {
        List<Timing> tasks = placed(proposal(ordered(given, count), count), count);
        List<String> obstacles = scheme.obstacles(tasks, count);
        P plan = obstacles.isEmpty() ? scheme.plan(tasks, count, 1) : null;
        if (plan == null) {
            throw refusal(
                    obstacles.isEmpty() ? scheme.failure(tasks, count) : new Reasons(obstacles, true), tasks, count);
        }
        return withFallbacks(plan, tasks, count.cores(), EFFORT / Math.max(1, count.cores() - 1));
    }

    /** Adds the limit that is at fault, if one is, and the tasks that could be protected. */
    NoPlanException refusal(Reasons reasons, List<Timing> tasks, CoreCount count) {
        List<String> sentences = new ArrayList<>(reasons.sentences());
        new Limits(tasks, trial -> scheme.fits(trial, count)).atFault().ifPresent(sentence -> {
            if (!reasons.proven()) {
                sentences.clear();
            }
            sentences.add(sentence);
        });
        List<Timing> kept = new Shedding(scheme, count, Shedding::allOrNothing).strongest(tasks, 0);
        return new NoPlanException(
                String.join(" ", sentences),
                reasons.proven(),
                kept == null
                        ? null
                        : kept.stream().filter(Timing::twice).map(Timing::name).toList());
    }

    private List<Timing> proposal(List<Timing> tasks, CoreCount count) {
        if (tasks.stream().noneMatch(Timing::isProposed)) {
            return tasks;
        }
        List<Timing> strongest = new Shedding(scheme, count, Shedding::proposals).strongest(tasks, EFFORT);
        return strongest == null ? Shedding.weakestProposal(tasks) : strongest;
    }

    /** Gives a second core to as many as fit of the tasks that name no placement. It comes last, so that it costs no task its place in a plan. */
    private List<Timing> placed(List<Timing> tasks, CoreCount count) {
        List<Timing> onOneCore = tasks.stream()
                .map(task -> task.isPlacedByPlanner()
                        ? task.placement(
                                task.isFramed() && count.cores() > 1 ? Placement.CROSS_CORE : Placement.SAME_CORE)
                        : task)
                .toList();
        Set<String> open = tasks.stream()
                .filter(task -> task.isPlacedByPlanner() && task.twice() && !task.isFramed())
                .map(Timing::name)
                .collect(Collectors.toSet());
        if (count.cores() == 1 || open.isEmpty()) {
            return onOneCore;
        }
        List<Timing> strongest = new Shedding(
                        scheme,
                        count,
                        task -> open.contains(task.name()) ? List.of(task.within(1), task) : List.of(task))
                .strongest(
                        onOneCore.stream()
                                .map(task -> open.contains(task.name()) ? task.placement(Placement.CROSS_CORE) : task)
                                .toList(),
                        EFFORT);
        return strongest == null ? onOneCore : strongest;
    }

    /** An order that is only preferred goes before any protection does. */
    private List<Timing> ordered(List<Timing> tasks, CoreCount count) {
        List<Timing> loose = Chains.withoutOrdersThatMayGo(tasks);
        return loose.equals(tasks) || scheme.fits(tasks, count) ? tasks : loose;
    }

    private P withFallbacks(P plan, List<Timing> tasks, int cores, double effort) {
        P fallback = cores == 1 ? null : fallback(tasks, CoreCount.of(cores - 1), effort);
        return fallback == null ? plan : scheme.withFallback(plan, fallback);
    }

    private @Nullable P fallback(List<Timing> before, CoreCount count, double effort) {
        List<Timing> whole = ordered(count.adapt(before), count);
        P plan = scheme.obstacles(whole, count).isEmpty() ? scheme.plan(whole, count, effort) : null;
        if (plan != null) {
            return withFallbacks(plan, whole, count.cores(), effort);
        }
        List<Timing> shed = new Shedding(scheme, count, Shedding::fallbacks).strongest(whole, effort);
        return shed == null
                ? null
                : withFallbacks(requireNonNull(scheme.plan(shed, count, effort)), shed, count.cores(), effort);
    }
}
