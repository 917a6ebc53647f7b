package dev.reprise.injection.internal.model;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One task, which runs at its period.
 *
 * @param task its factory makes instances of {@code type}
 * @param plant makes a trial's wiring from a seed; null for inputs from the task's samples, or else from their ranges
 */
public record OneLaw<L extends ControlLaw>(
        Class<?> type, Task<L> task, @Nullable LongFunction<Wiring<L>> plant) implements Subject {
    @Override
    public List<Task<?>> tasks() {
        return List.of(task);
    }

    @Override
    public List<Supplier<? extends ControlLaw>> factories(Supplier<?> instances) {
        return List.of(() -> (ControlLaw) instances.get());
    }

    @Override
    public List<Task<?>> wired(long seed, Supplier<ObjIntConsumer<Object>> drawn) {
        Wiring<L> wiring =
                plant == null ? openLoop(task.samples().orElseGet(() -> drawn.get()::accept)) : plant.apply(seed);
        Task.Builder<L> wired = task.toBuilder()
                .sense(wiring.sense())
                .actuate(wiring.actuate())
                .failSafe((law, failure) -> wiring.failSafe().accept(law));
        task.frameId().ifPresent(id -> wired.frames(id, frame -> {}));
        return List.of(wired.build());
    }

    private Wiring<L> openLoop(ObjIntConsumer<L> inputs) {
        int[] row = {0};
        return new Wiring<>(law -> inputs.accept(law, row[0]++), law -> {}, law -> {});
    }
}
