package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;

/** All that recovery can do or observe. Cores are places in the pool, and times are since the agent's start. */
public interface Actions {
    long now();

    void pauseUntil(long time);

    /** False if the thread could not be moved. */
    boolean moveTo(int core);

    /** Whether the present core passes the guard. */
    boolean guard();

    /** The step at which a replica can take up the job from this origin. It is 0 if it has no such checkpoint. */
    int resumeStep(int replica, Origin origin);

    /** How long a run from this step to the end is expected to take. */
    long runNanos(int fromStep);

    /** Runs a replica on the present core, from a step that {@link #resumeStep} gave. Returns an {@link RunEnd}. */
    long run(int replica, int fromStep);

    /** Whether a broken seal has been found since the job began. */
    boolean memoryWasDamaged();
}
