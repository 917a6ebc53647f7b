package dev.reprise.internal.job;

import dev.reprise.internal.lane.Cost;
import dev.reprise.internal.replica.JobInputs;
import dev.reprise.internal.replica.RunEnd;

/**
 * When a job's two replicas ran. A reading of the clock is a tenth of what a short job costs beyond its runs, so two short
 * replicas that run back to back are timed together, and only in some jobs apart from their sense.
 */
final class RunTimes {
    private static final int TIMED_EVERY = 16;
    private static final long SHORT_RUN_NANOS = 5_000;
    private static final long TOGETHER = -1;

    /** How long the first replica took. It is known once that has ended if it ran apart, and else once the second has. */
    long firstNanos;

    long secondStart;
    long secondEnd;

    private final Machine machine;
    private final Cost runCost;
    private boolean apart;
    private boolean timed;
    private long firstStart;

    RunTimes(Machine machine, Cost runCost) {
        this.machine = machine;
        this.runCost = runCost;
    }

    /** @param runsApart whether anything will come between the two, or there is no second */
    void startFirst(JobInputs job, boolean runsApart) {
        apart = runsApart;
        timed = apart || job.number % TIMED_EVERY == 0 || runCost.nanos() > SHORT_RUN_NANOS;
        firstStart = timed ? machine.now() : job.timeNanos;
    }

    void endFirst(long outcome) {
        firstNanos = TOGETHER;
        if (apart || outcome != RunEnd.COMPLETED) {
            long took = machine.now() - firstStart;
            firstNanos = timed ? took : Math.min(took, runCost.nanos());
        }
    }

    void startSecond() {
        secondStart = firstNanos == TOGETHER ? 0 : machine.now();
    }

    void endSecond(long outcome) {
        secondEnd = machine.now();
        if (firstNanos == TOGETHER) {
            long start = timed ? firstStart : Math.max(firstStart, secondEnd - 2 * runCost.nanos());
            firstNanos = outcome == RunEnd.COMPLETED
                    ? (secondEnd - start) / 2
                    : Math.min(runCost.nanos(), secondEnd - start);
            secondStart = start + firstNanos;
        }
    }

    /** Teaches the estimate of a run's cost, after a job with no error. */
    void learn() {
        if (timed) {
            runCost.observe(Math.max(firstNanos, secondEnd - secondStart));
        }
    }
}
