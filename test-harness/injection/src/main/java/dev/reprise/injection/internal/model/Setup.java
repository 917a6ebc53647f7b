package dev.reprise.injection.internal.model;

import dev.reprise.ControlLaw;
import dev.reprise.RecoveryAgent;
import dev.reprise.Task;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides a trial, but its number. {@link SetupBuilder} makes one.
 *
 * @param task its factory makes instances of {@code law}; its callbacks are not used
 * @param plant makes a trial's wiring from a seed; null for inputs from the task's samples, or else from their ranges
 * @param agent changes the agent's other settings
 * @param jobs how many jobs follow the one in whose period the fault begins
 * @param idleTests whether the agent is lent the idle time, as an executive lends it
 * @param agentToo whether the agent's own comparing and voting also runs on the faulty unit
 */
public record Setup<L extends ControlLaw>(
        Class<L> law,
        Task<L> task,
        @Nullable LongFunction<Wiring<L>> plant,
        Consumer<RecoveryAgent.Builder> agent,
        FaultModel fault,
        int cores,
        int jobs,
        long seed,
        boolean idleTests,
        boolean agentToo) {

    public static final int DEFAULT_CORES = 2;
    public static final int DEFAULT_JOBS = 20;

    public Setup {
        if (cores < 1 || cores > 8) {
            throw new IllegalArgumentException("cores must lie between 1 and 8, but is " + cores);
        }
        if (jobs < 1 || jobs > 1_000_000) {
            throw new IllegalArgumentException("jobs must lie between 1 and 1000000, but is " + jobs);
        }
    }
}
