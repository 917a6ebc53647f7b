package dev.reprise.injection.system;

import dev.reprise.Task;
import dev.reprise.kernel.plan.Plan;
import java.util.List;
import java.util.Optional;

/**
 * Several tasks, with a stand-in for their hardware, for {@code Campaign.ofSystem} and {@code reprise inject --workload}. The class needs a
 * constructor without arguments, since it is loaded again. Each trial has a new instance, which one of the campaign's threads calls.
 */
public interface TaskSystem {
    /**
     * The tasks of one trial: always the same ones, in the same order and with the same settings. Their callbacks play the part of a
     * {@code Plant}, and are held to its rules.
     *
     * @param seed all that the simulated hardware may depend on
     */
    List<Task<?>> tasks(long seed);

    /**
     * The plan that the executive is to follow. If there is none, the campaign plans the tasks itself, by how long they take on the
     * simulated processor.
     *
     * @param tasks the system's, with any settings that the campaign has changed
     */
    default Optional<Plan> plan(List<Task<?>> tasks) {
        return Optional.empty();
    }
}
