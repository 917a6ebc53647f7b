package dev.reprise.internal.agent;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;

/** Says what a task's settings leave uncovered on this machine, for the log at start-up. */
final class BlindSpots {
    private BlindSpots() {}

    /** @param cores how many the agent has */
    static String of(Task<?> task, int cores) {
        if (task.protection() == Protection.NONE) {
            return "any fault of the processor or of memory, since its protection is none";
        }
        boolean apart = task.placement() != Placement.SAME_CORE && cores > 1;
        String rest = task.frameId().isPresent() && apart ? "; faults in sense" : "; faults in sense and actuate";
        return (apart ? acrossCores(task) : onOneCore(task)) + rest;
    }

    private static String onOneCore(Task<?> task) {
        if (task.guardActivation().isPresent()) {
            return "a lasting fault that " + rarerThan(task) + "; one that rests just while the guard runs";
        }
        return task.guard() == Guard.ALWAYS
                ? "a lasting fault that few operands activate (set guard-activation); one that rests just while the guard runs"
                : "a fault that lasts through both runs, as a permanent one does (set guard-activation, or run on two cores)";
    }

    private static String acrossCores(Task<?> task) {
        if (task.guardActivation().isPresent()) {
            return "a fault of every core that " + rarerThan(task);
        }
        return task.guard() == Guard.ALWAYS
                ? "a fault of every core that few operands activate (set guard-activation)"
                : "a fault that strikes every core alike (set guard-activation)";
    }

    private static String rarerThan(Task<?> task) {
        long operands = Math.round(1 / task.guardActivation().orElseThrow());
        return operands == 1 ? "only some operands activate" : "fewer than 1 in " + operands + " operands activate";
    }
}
