package dev.reprise.injection.internal.model;

import dev.reprise.ControlLaw;
import dev.reprise.Task;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** What a campaign puts under faults. */
public sealed interface Subject permits OneLaw, WholeSystem {
    /** The class that is loaded again, and from which all the laws are reached. */
    Class<?> type();

    /** The tasks, with the campaign's settings. Their callbacks are not used. */
    List<Task<?>> tasks();

    /** What makes each task's law, from what makes instances of {@link #type} as another loader has defined it. */
    List<Supplier<? extends ControlLaw>> factories(Supplier<?> instances);

    /**
     * The same tasks, whose callbacks are the plant of one trial.
     *
     * @param drawn gives what writes random inputs into the first task's law
     */
    List<Task<?>> wired(long seed, Supplier<ObjIntConsumer<Object>> drawn);
}
