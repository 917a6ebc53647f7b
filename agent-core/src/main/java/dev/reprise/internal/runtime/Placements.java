package dev.reprise.internal.runtime;

import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.job.Deployment;
import dev.reprise.internal.state.commissioning.CommissionedLaw;

/** Chooses the placement of a task that names none. */
final class Placements {
    /** A move must leave most of the deadline to the runs, and to a recovery that moves again. */
    private static final int MOVES_IN_DEADLINE = 4;

    private Placements() {}

    /** Whether the choice rests on the law's being fit for another thread, which commissioning must then find out. */
    static boolean mayChooseParallel(Task<?> task, Machine machine) {
        return task.placement() == Placement.AUTO
                && task.protection() != Protection.NONE
                && machine.hasWorkers()
                && machine.cores().length > 1;
    }

    /** @throws IllegalArgumentException if the task sends frames, and would have one core */
    static Deployment of(Task<?> task, CommissionedLaw commission, Machine machine, long moveNanos) {
        Deployment chosen = choose(task, commission, machine, moveNanos);
        if (task.frameId().isPresent() && chosen.placement() == Placement.SAME_CORE) {
            throw new IllegalArgumentException(
                    "task " + task + ": a frame needs two cores, but it would run on one, since " + chosen.why()
                            + "; see to that, or send no frames");
        }
        return chosen;
    }

    private static Deployment choose(Task<?> task, CommissionedLaw commission, Machine machine, long moveNanos) {
        if (task.placement() != Placement.AUTO) {
            return new Deployment(task.placement(), "its placement says so");
        } else if (task.protection() == Protection.NONE) {
            return new Deployment(Placement.SAME_CORE, "its protection is none");
        } else if (machine.cores().length == 1) {
            return new Deployment(Placement.SAME_CORE, machine.oneCore());
        }
        String obstacle = machine.hasWorkers()
                ? commission.facts().oneThread()
                : "a platform of the application's own is called only from the task's thread";
        if (obstacle == null) {
            return new Deployment(
                    Placement.PARALLEL,
                    "there are " + machine.cores().length + " cores and its law may run on any thread");
        }
        return MOVES_IN_DEADLINE * moveNanos <= task.deadline().toNanos()
                ? new Deployment(Placement.CROSS_CORE, obstacle)
                : new Deployment(
                        Placement.SAME_CORE, obstacle + ", and a move between cores takes too much of its deadline");
    }
}
