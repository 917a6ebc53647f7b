package dev.reprise.injection.internal.model;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import dev.reprise.injection.internal.access.Workbench;
import dev.reprise.injection.system.TaskSystem;
import dev.reprise.kernel.plan.Plan;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** The tasks of a {@link TaskSystem}, which run by a plan. */
public record WholeSystem(Class<? extends TaskSystem> type, List<Task<?>> tasks) implements Subject {
    /**
     * @param settings changes each task
     * @throws IllegalArgumentException if the system cannot be built, or has no task
     */
    public static WholeSystem of(Class<? extends TaskSystem> type, Consumer<Task.Builder<?>> settings) {
        List<Task<?>> tasks = tasksOf(Workbench.factoryOf(type).get(), 0).stream()
                .<Task<?>>map(task -> {
                    Task.Builder<?> changed = task.toBuilder();
                    settings.accept(changed);
                    return changed.build();
                })
                .toList();
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException(type.getName() + " has no tasks; return them from tasks(seed)");
        }
        return new WholeSystem(type, tasks);
    }

    /** The system's own plan, if it has one. */
    public Optional<Plan> plan() {
        return Workbench.factoryOf(type).get().plan(tasks);
    }

    @Override
    public List<Supplier<? extends ControlLaw>> factories(Supplier<?> instances) {
        return sameTasks((TaskSystem) instances.get(), 0).stream()
                .<Supplier<? extends ControlLaw>>map(Task::factory)
                .toList();
    }

    @Override
    public List<Task<?>> wired(long seed, Supplier<ObjIntConsumer<Object>> drawn) {
        return sameTasks(Workbench.factoryOf(type).get(), seed);
    }

    private List<Task<?>> sameTasks(TaskSystem system, long seed) {
        List<Task<?>> made = tasksOf(system, seed);
        if (!outline(made).equals(outline(tasks))) {
            throw new IllegalArgumentException(type.getName() + " gave the tasks " + outline(tasks) + ", and then "
                    + outline(made) + "; give the same tasks and links, in the same order, for every seed");
        }
        return made;
    }

    private static List<Task<?>> tasksOf(TaskSystem system, long seed) {
        try {
            return List.copyOf(system.tasks(seed));
        } catch (RuntimeException | LinkageError e) {
            throw new IllegalArgumentException(
                    system.getClass().getName() + ".tasks(" + seed + ") failed with " + e, e);
        }
    }

    private static List<String> outline(List<Task<?>> tasks) {
        return tasks.stream()
                .map(task -> task.links().isEmpty() ? task.name() : task.name() + ' ' + task.links())
                .toList();
    }
}
