package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.Gate;
import java.util.List;
import java.util.stream.Stream;

/** Stops a process's callbacks between two jobs, so that it can hand its work over and live on. One thread, which runs no job. */
public final class Halt {
    private final ThreadContexts contexts;
    private final List<Gate> gates;

    public Halt(Dispatcher dispatcher) {
        contexts = dispatcher.contexts;
        gates = dispatcher.statuses().stream().map(status -> status.gate).toList();
    }

    /** Whether no job is under way. */
    public boolean isIdle() {
        return Stream.of(contexts.all()).allMatch(context -> context.ownership.pulse() < 0)
                && gates.stream().allMatch(gate -> gate.undecided() == Gate.NONE);
    }

    /** Once the process is {@linkplain StandbyLink#isLeaving leaving}, keeps every callback from being called until {@link #end}. False, with no effect, while one may be running. */
    public boolean begin() {
        int seized = 0;
        while (seized < gates.size() && gates.get(seized).seize(Gate.NONE)) {
            seized++;
        }
        boolean halted = seized == gates.size() && isIdle();
        gates.subList(0, halted ? 0 : seized).forEach(Gate::release);
        return halted;
    }

    public void end() {
        gates.forEach(Gate::release);
    }
}
