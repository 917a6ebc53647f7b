package dev.reprise.internal.runtime;

import dev.reprise.Link;
import dev.reprise.Task;
import dev.reprise.internal.base.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the links among some tasks that could never feed a job. */
public final class LinkChecks {
    private final Map<String, Task<?>> tasks = new LinkedHashMap<>();

    private LinkChecks(List<? extends Task<?>> all) {
        all.forEach(task -> tasks.put(task.name(), task));
    }

    /** Each problem, with its fix. */
    public static List<String> problemsOf(List<? extends Task<?>> tasks) {
        LinkChecks checks = new LinkChecks(tasks);
        List<String> problems = new ArrayList<>();
        for (Task<?> task : tasks) {
            task.links()
                    .forEach(link -> checks.ofProducer(task, link.producer()).ifPresent(problems::add));
        }
        checks.ofCycle().ifPresent(problems::add);
        return problems;
    }

    @SuppressWarnings("ReferenceEquality")
    private Optional<String> ofProducer(Task<?> consumer, Task<?> given) {
        Task<?> own = tasks.get(given.name());
        String link = "task " + consumer + " takes input from " + given;
        if (own == null) {
            List<String> others = tasks.keySet().stream()
                    .filter(name -> !name.equals(consumer.name()))
                    .toList();
            return Optional.of(link + ", which is not among the tasks; add it, or name another producer"
                    + (others.isEmpty() ? "" : Names.hint(given.name(), others)));
        } else if (own.factory() != given.factory() && lawOf(own) != lawOf(given)) {
            return Optional.of(link + " as a " + lawOf(given).getName() + ", but the task of that name runs a "
                    + lawOf(own).getName() + "; link it to that task");
        }
        return Optional.empty();
    }

    private static Class<?> lawOf(Task<?> task) {
        return task.factory().get().getClass();
    }

    /** Once the tasks that can get their inputs have been struck out, each that is left has a producer that is left too. */
    private Optional<String> ofCycle() {
        Set<String> waiting = new LinkedHashSet<>(tasks.keySet());
        for (boolean struck = true; struck; ) {
            struck = waiting.removeIf(name -> producerAmong(waiting, name).isEmpty());
        }
        if (waiting.isEmpty()) {
            return Optional.empty();
        }
        List<String> path = new ArrayList<>();
        String next = waiting.iterator().next();
        for (; !path.contains(next); next = producerAmong(waiting, next).orElseThrow()) {
            path.add(next);
        }
        path.add(next);
        List<String> producers = path.subList(path.indexOf(next) + 1, path.size());
        return Optional.of("the links form a cycle, in which no task could be the first to deliver: " + next
                + " takes input from " + String.join(", which takes input from ", producers)
                + "; drop one link, and have that task's sense read agent.outputs(...) instead");
    }

    private Optional<String> producerAmong(Set<String> names, String consumer) {
        return Optional.ofNullable(tasks.get(consumer)).stream()
                .flatMap(task -> task.links().stream())
                .map(Link::producer)
                .map(Task::name)
                .filter(names::contains)
                .findFirst();
    }
}
