package dev.reprise.internal.job;

import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.CpuMeter;
import dev.reprise.internal.state.replica.RunEnd;

/**
 * When a job's first and last replicas ran. A reading of the clock is a tenth of what a short job costs beyond its runs, so two short
 * replicas that run back to back are timed together, and only in some jobs apart from their sense.
 */
final class RunTimes {
    private static final int TIMED_EVERY = 16;
    private static final long SHORT_RUN_NANOS = 5_000;
    private static final long TOGETHER = -1;

    /** How long the first replica took. It is known once that has ended if it ran apart, and else once the last has. */
    long firstNanos;

    long lastNanos;
    long lastStart;
    long lastEnd;

    private final Clock clock;
    private final CostEstimate runCost;
    private final CpuMeter meter;
    private boolean apart;
    private boolean timed;
    private long firstStart;

    RunTimes(Clock clock, CostEstimate runCost) {
        this.clock = clock;
        this.runCost = runCost;
        meter = new CpuMeter(clock, runCost);
    }

    /** @param runsApart whether anything will come between the two, or there is only one */
    void startFirst(long job, long jobStart, boolean runsApart) {
        apart = runsApart;
        timed = apart || job % TIMED_EVERY == 0 || runCost.nanos() > SHORT_RUN_NANOS;
        if (timed) {
            meter.start();
        }
        firstStart = timed ? clock.now() : jobStart;
    }

    void endFirst(long outcome) {
        firstNanos = TOGETHER;
        if (apart || outcome != RunEnd.COMPLETED) {
            long took = clock.now() - firstStart;
            firstNanos = timed ? meter.own(took, 1) : Math.min(took, runCost.nanos());
        }
    }

    /** In place of the two before, for a first run that was made elsewhere. */
    void firstTook(long nanos) {
        apart = true;
        timed = false;
        firstNanos = nanos;
    }

    /** In place of the two after, for a last run that was made elsewhere. Returns the time, which stands for its end. */
    long lastTook(long nanos) {
        lastEnd = clock.now();
        lastStart = lastEnd - nanos;
        lastNanos = nanos;
        return lastEnd;
    }

    void startLast() {
        if (firstNanos != TOGETHER) {
            meter.start();
            lastStart = clock.now();
        }
    }

    /** Returns the time. */
    long endLast(long outcome) {
        lastEnd = clock.now();
        if (firstNanos == TOGETHER) {
            long elapsed = lastEnd - firstStart;
            long both = timed ? meter.own(elapsed, 2) : Math.min(elapsed, 2 * runCost.nanos());
            firstNanos = outcome == RunEnd.COMPLETED ? both / 2 : Math.min(runCost.nanos(), both);
            lastNanos = both - firstNanos;
            lastStart = lastEnd - lastNanos;
        } else {
            lastNanos = meter.own(lastEnd - lastStart, 1);
        }
        return lastEnd;
    }

    /** For the caller's run beside those of workers, which only teaches the estimate. */
    void startBeside(long job) {
        timed = job % TIMED_EVERY == 0;
        if (timed) {
            meter.start();
            firstStart = clock.now();
        }
    }

    void endBeside(long outcome) {
        if (timed && outcome == RunEnd.COMPLETED) {
            runCost.observe(meter.own(clock.now() - firstStart, 1));
        }
    }

    /** The least that another run will take, as far as is known. */
    long anotherRunNanos() {
        return Math.min(firstNanos, runCost.nanos());
    }

    /** Teaches the estimate of a run's cost, after a job with no error. */
    void learn() {
        if (timed) {
            runCost.observe(Math.max(firstNanos, lastNanos));
        }
    }
}
