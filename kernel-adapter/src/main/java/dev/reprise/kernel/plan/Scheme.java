package dev.reprise.kernel.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to share cores among tasks whose protection is settled.
 *
 * @param <P> its kind of plan
 */
interface Scheme<P> {
    /** The proofs that no plan exists which take no time to find. */
    List<String> obstacles(List<Timing> tasks, CoreCount count);

    /** Whether a quick search finds a plan. If so, {@link #plan} finds one at any effort. */
    boolean fits(List<Timing> tasks, CoreCount count);

    /**
     * The best plan that is found, or null.
     *
     * @param effort 1 for the plan that is asked for, and less for one to fall back on
     */
    @Nullable
    P plan(List<Timing> tasks, CoreCount count, double effort);

    /** Why no plan was found for tasks that have no obstacle. */
    Reasons failure(List<Timing> tasks, CoreCount count);

    /** One of its plans, with another to go on with when a core is lost. */
    P withFallback(P plan, P fallback);

    /** The effort that {@link #fits} has spent so far, in about seconds. It counts work, so it is the same on any machine. */
    double spent();
}
