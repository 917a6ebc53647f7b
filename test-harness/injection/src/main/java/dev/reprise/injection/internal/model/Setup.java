package dev.reprise.injection.internal.model;

import dev.reprise.RecoveryAgent;
import java.util.function.Consumer;

/**
 * Everything that decides a trial, but its number. {@link SetupBuilder} makes one.
 *
 * @param agent changes the agent's other settings
 * @param jobs how many periods, or cycles of a plan, follow the one in which the fault begins
 * @param idleTests whether the agent is lent the idle time, as an executive lends it
 * @param agentToo whether the agent's own comparing and voting also runs on the faulty unit
 */
public record Setup(
        Subject subject,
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

    /** @throws IllegalArgumentException if the subject is a system */
    public OneLaw<?> law() {
        if (subject instanceof OneLaw<?> law) {
            return law;
        }
        throw new IllegalArgumentException(
                subject.type().getName() + " is a system of tasks, and this needs one law; name a law's class");
    }
}
