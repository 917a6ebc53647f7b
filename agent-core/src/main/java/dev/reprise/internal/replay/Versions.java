package dev.reprise.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.internal.journal.StateHeader;
import dev.reprise.internal.journal.TaskHeader;
import dev.reprise.internal.state.code.ClassFile;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import dev.reprise.internal.state.commissioning.Factories;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Several versions of a task's law, of which a run is replayed with the one that is most like the recorded. Of equals that is the last. */
public final class Versions {
    private final List<Supplier<? extends ControlLaw>> factories;

    public Versions(List<? extends Supplier<? extends ControlLaw>> factories) {
        this.factories = List.copyOf(factories);
    }

    /**
     * Makes each from the class that the journal names, wherever there is one.
     *
     * @throws IllegalArgumentException if none can be made
     */
    public static Versions ofRecordedClass(TaskHeader task, List<ClassLoader> loaders) {
        List<Supplier<? extends ControlLaw>> found = new ArrayList<>();
        IllegalArgumentException lack = null;
        for (ClassLoader loader : loaders) {
            try {
                found.add(Factories.of(Factories.lawClass(task.lawClass(), loader)));
            } catch (IllegalArgumentException e) {
                lack = e;
            }
        }
        if (found.isEmpty()) {
            throw requireNonNull(lack);
        }
        return new Versions(found);
    }

    /** Whether any has the code that was recorded. */
    boolean anyIs(TaskHeader task) {
        return factories.stream()
                .anyMatch(factory -> otherClasses(task, factory.get().getClass()) == 0);
    }

    /** The dictionary must have the definitions that follow the header. */
    Supplier<? extends ControlLaw> nearest(TaskHeader task) {
        Comparator<Supplier<? extends ControlLaw>> byCode = Comparator.comparingLong(
                factory -> otherClasses(task, factory.get().getClass()));
        Comparator<Supplier<? extends ControlLaw>> order = byCode.thenComparingInt(
                factory -> task.state() == null ? 0 : ChangedStart.distance(task, factory.get()));
        return factories.stream()
                .reduce((earlier, later) -> order.compare(earlier, later) < 0 ? earlier : later)
                .orElseThrow();
    }

    /** How many of the recorded classes are not as they were. */
    private static long otherClasses(TaskHeader task, Class<?> law) {
        StateHeader state = task.state();
        Map<String, Long> code = state == null ? Map.of() : state.code();
        return (CommissionedLaw.codeHash(law) == task.codeHash() ? 0 : 1)
                + code.entrySet().stream()
                        .filter(each -> ClassFile.of(each.getKey(), law.getClassLoader())
                                .filter(file -> file.checksum() != each.getValue())
                                .isPresent())
                        .count();
    }
}
