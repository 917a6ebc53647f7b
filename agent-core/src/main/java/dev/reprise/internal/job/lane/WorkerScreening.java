package dev.reprise.internal.job.lane;

import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.cores.Clock;
import dev.reprise.internal.cores.CoreTest;
import dev.reprise.internal.cores.CostEstimate;
import dev.reprise.internal.cores.GuardShare;
import dev.reprise.internal.cores.ScreeningPass;
import dev.reprise.internal.selftest.ScreeningPlan;
import dev.reprise.internal.selftest.SelfTest;
import dev.reprise.internal.selftest.UnitTest;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * Screens a worker's core while it waits for an order, where that holds up no output. It ends as the order is due, so that a fault which began since the
 * last job is found before the next meets it. The worker's thread, unless a method says otherwise.
 */
public final class WorkerScreening extends Padded {
    private static final long NEVER = Long.MAX_VALUE / 2;
    private static final long NONE = -1;

    private final GuardShare share;
    private final ScreeningPass pass;
    private final Clock clock;
    private final CostEstimate passCost;

    private long round;

    private long startAt = NEVER;
    private long nanos;

    /** The round that has failed, until a task's thread has taken that in. */
    private final AtomicLong failed = new AtomicLong(NONE);

    /** Is told which block has failed. */
    public interface Listener {
        void failed(int core, UnitTest unit, long round);
    }

    public WorkerScreening(SelfTest selfTest, ScreeningPlan plan, GuardShare share, Clock clock) {
        pass = new ScreeningPass(selfTest.copy(), plan);
        this.share = share;
        this.clock = clock;
        passCost = new CostEstimate(plan.passNanos());
    }

    /** Sets the next screening to end at this time, and to take its share of the wait. */
    void planFor(long orderAt) {
        long wait = orderAt - clock.now();
        nanos = Math.min(ScreeningPlan.USUAL_PASSES * passCost.nanos(), GuardShare.screeningPartOf(share.of(wait)));
        startAt = !pass.isEmpty() && nanos > 0 && orderAt < NEVER ? orderAt - nanos : NEVER;
    }

    /** When the next screening is due, in the agent's time. */
    long startAt() {
        return startAt;
    }

    /** Screens for the time that was planned, or until there is an order. */
    void run(BooleanSupplier ordered) {
        startAt = NEVER;
        long now = clock.now();
        for (long until = now + nanos; now < until && !hasFailed(); round++) {
            CoreTest.Result result = pass.run(round, ordered);
            if (result != CoreTest.Result.PASSED) {
                failed.set(result == CoreTest.Result.FAILED ? round : NONE);
                return;
            }
            long end = clock.now();
            passCost.observe(end - now);
            now = end;
        }
    }

    boolean hasFailed() {
        return failed.getAcquire() != NONE;
    }

    /** Tells of a failure, if there has been one, once. Any thread. */
    void takeFailure(int core, Listener listener) {
        if (hasFailed()) {
            // Read first: once the failure is taken, the worker screens again.
            UnitTest unit = pass.failedUnit();
            long found = failed.getAndSet(NONE);
            if (found != NONE) {
                listener.failed(core, unit, found);
            }
        }
    }
}
