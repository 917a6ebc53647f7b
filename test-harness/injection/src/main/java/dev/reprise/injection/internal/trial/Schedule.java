package dev.reprise.injection.internal.trial;

import dev.reprise.internal.host.Host;

/** Makes a trial's calls of the agent, one cycle at a time. */
interface Schedule {
    long cycleNanos();

    /** A new trial starts, at time 0. */
    void begin(Host host, Scoresheet sheet);

    /** Runs the cycle of this number, unless the task's thread hangs first. */
    void run(long cycle);

    /**
     * A time within the last cycle at which a job was running.
     *
     * @param share of all such time, from 0 to 1
     */
    long busyAt(double share);
}
