package dev.reprise.internal.runtime;

import dev.reprise.Guard;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.base.concurrent.Unset;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.job.Deployment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Says in one line how a task is protected, why, and what is left uncovered.
 *
 * @param lanes on how many cores it can run now
 * @param activation the rarest fault that it is screened for
 * @param paired whether the agent has a standby directory
 */
record Coverage(Task<?> task, Deployment deployment, int lanes, OptionalDouble activation, boolean paired) {
    /** Whether nothing would tell its actuator that a job has failed.  */
    static boolean lacksFailSafe(Task<?> task) {
        return !Unset.is(task.actuate()) && Unset.is(task.failSafe());
    }

    @Override
    public String toString() {
        List<String> uncovered = new ArrayList<>();
        if (lacksFailSafe(task)) {
            uncovered.add(
                    "the actuator keeps its last command after a failed job, a pause or closing, since the task has no fail-safe (set failSafe)");
        }
        uncovered.add(processorFaults());
        uncovered.add(task.frameId().isPresent() && isApart() ? "faults in sense" : "faults in sense and actuate");
        if (!paired) {
            uncovered.add("a JVM that dies (set standby)");
        }
        return "runs " + how() + "; not covered: " + String.join("; ", uncovered);
    }

    private String how() {
        if (task.protection() == Protection.NONE) {
            return "once, since its protection is none";
        }
        String where = switch (deployment.placement()) {
            case PARALLEL -> "in parallel";
            case CROSS_CORE -> "on two cores in turn";
            case SAME_CORE, AUTO -> "twice on one core";
        };
        boolean lacksCore = deployment.placement() != Placement.SAME_CORE && !isApart();
        return where + ", since " + deployment.why() + (lacksCore ? ", but it has only one core now" : "") + "; guard "
                + Names.of(task.guard())
                + (activation.isPresent()
                        ? ", which on one core finds a fault that " + oneIn() + " operands activate"
                        : "");
    }

    private boolean isApart() {
        return deployment.placement() != Placement.SAME_CORE && lanes > 1;
    }

    private String processorFaults() {
        if (task.protection() == Protection.NONE) {
            return "any fault of the processor or of memory";
        } else if (isApart() && task.guard() == Guard.AUTO && deployment.placement() == Placement.PARALLEL) {
            return "a fault of every core that is rarer, or that begins as a job does";
        }
        String fault = isApart() ? "a fault of every core" : "a lasting fault";
        String rests = isApart() ? "" : ", or that rests just while the guard runs";
        boolean standsIn = deployment.placement() != Placement.SAME_CORE && !isApart() && task.guard() != Guard.NEVER;
        if (activation.isPresent()) {
            return fault + " that is rarer" + rests;
        } else if (task.guard() == Guard.AUTO || task.guard() == Guard.ALWAYS || standsIn) {
            return fault + " that few operands activate (set guard-activation)" + rests;
        }
        return isApart()
                ? "a fault that strikes every core alike (leave the guard at auto)"
                : "a fault that lasts through both runs, as a permanent one does (leave the guard at auto)";
    }

    private String oneIn() {
        return String.format(Locale.ROOT, "1 in %,d", (long) Math.floor(1 / activation.orElseThrow() + 1e-6));
    }
}
