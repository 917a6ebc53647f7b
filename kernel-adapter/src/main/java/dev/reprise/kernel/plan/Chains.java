package dev.reprise.kernel.plan;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.text.Durations;
import dev.reprise.internal.base.text.Names;
import dev.reprise.kernel.internal.search.Demand;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which tasks of a set take whose outputs. */
final class Chains {
    private final List<Timing> tasks;
    private final Map<String, Integer> places = new HashMap<>();

    Chains(List<Timing> tasks) {
        this.tasks = tasks;
        for (int i = 0; i < tasks.size(); i++) {
            places.putIfAbsent(tasks.get(i).name(), i);
        }
    }

    /** @throws IllegalArgumentException if a producer is unknown, or the producers form a cycle */
    static void check(List<Timing> tasks) {
        Chains chains = new Chains(tasks);
        List<String> names = tasks.stream().map(Timing::name).toList();
        for (Timing task : tasks) {
            for (Dependency link : task.links()) {
                if (!chains.places.containsKey(link.producer())) {
                    throw new IllegalArgumentException(task.subject() + " is after " + link.producer()
                            + ", but no task has that name; correct it" + Names.hint(link.producer(), names)
                            + ", or add that task");
                }
            }
        }
        Set<Timing> cleared = new HashSet<>();
        tasks.forEach(task -> chains.refuseCycle(task, new ArrayList<>(), cleared));
    }

    /** Proofs that an order or an age cannot be kept, on any number of cores. */
    static List<String> obstacles(List<Timing> tasks) {
        Chains chains = new Chains(tasks);
        return tasks.stream()
                .flatMap(task ->
                        task.links().stream().flatMap(link -> obstacle(task, link, chains.producer(link)).stream()))
                .limit(3)
                .toList();
    }

    /** The same tasks, but none waits for a slower producer unless it must. A task that has no such producer is the same object. */
    static List<Timing> withoutOrdersThatMayGo(List<Timing> tasks) {
        Chains chains = new Chains(tasks);
        List<Timing> loose = new ArrayList<>();
        for (Timing task : tasks) {
            List<Dependency> links = task.links().stream()
                    .map(link -> link.order() == Dependency.Order.PREFERRED
                                    && chains.producer(link).period().compareTo(task.period()) > 0
                            ? link.withoutOrder()
                            : link)
                    .toList();
            loose.add(links.equals(task.links()) ? task : task.withLinks(links));
        }
        return loose;
    }

    /** The place of a link's producer among the tasks. */
    int placeOf(Dependency link) {
        return requireNonNull(places.get(link.producer()));
    }

    List<Demand.Feed> feeds(Timing task) {
        return task.links().stream()
                .map(link -> new Demand.Feed(
                        placeOf(link), link.maxAgeNanos(), Reserves.least(producer(link)), link.waits()))
                .toList();
    }

    private Timing producer(Dependency link) {
        return tasks.get(placeOf(link));
    }

    private void refuseCycle(Timing task, List<Timing> path, Set<Timing> cleared) {
        if (cleared.contains(task)) {
            return;
        } else if (path.contains(task)) {
            Timing last = path.get(path.size() - 1);
            List<Timing> between = path.subList(path.indexOf(task), path.size() - 1);
            throw new IllegalArgumentException(last.subject() + " is after "
                    + (between.isEmpty()
                            ? "itself"
                            : task + ", which closes a cycle through " + Obstacles.names(between))
                    + "; take " + task + " out of its after");
        }
        path.add(task);
        for (Dependency link : task.links()) {
            refuseCycle(producer(link), path, cleared);
        }
        cleared.add(path.remove(path.size() - 1));
    }

    private static Optional<String> obstacle(Timing task, Dependency link, Timing producer) {
        long both = producer.workNanos() + task.workNanos();
        if (link.waits() && both > task.deadline().toNanos()) {
            return Optional.of(task.subject() + " is after " + producer + ", and the two need " + Obstacles.time(both)
                    + ", but its deadline is " + Obstacles.time(task.deadline().toNanos())
                    + "; lengthen its deadline, or take " + producer + " out of its after.");
        }
        // Some job of the producer is followed by the next no sooner than a period later, and the consumer cannot skip
        // all of that wait.
        long freedom =
                Math.min(task.maxJitterNanos(), Math.max(0, task.deadline().toNanos() - task.workNanos()));
        long least = producer.workNanos()
                + Math.max(0, producer.period().minus(task.period()).toNanos() - freedom);
        return least > link.maxAgeNanos()
                ? Optional.of(
                        task.subject() + " has a max-age of " + Durations.exact(Duration.ofNanos(link.maxAgeNanos()))
                                + ", but some of its jobs must find the outputs of " + producer + " at least "
                                + Obstacles.time(least)
                                + " old; raise the max-age, or make " + producer + " shorter or more frequent.")
                : Optional.empty();
    }
}
