package dev.reprise.internal.recovery;

import dev.reprise.FaultProfile;
import dev.reprise.Guard;
import dev.reprise.Health;
import dev.reprise.Protection;
import dev.reprise.Retry;
import dev.reprise.internal.recovery.policy.Prior;
import dev.reprise.internal.recovery.pool.Core;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;
import java.time.Duration;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** A ladder on cores in virtual time. The first run of a job on core 0 was right, and the second met a fault. */
final class Bench implements Actions {
    static final long RUN_NANOS = 1_000;
    static final long GUARD_NANOS = 20_000;
    static final long RIGHT = RunEnd.of(RunEnd.Kind.COMPLETED, 0, 1);
    static final long WRONG = RunEnd.of(RunEnd.Kind.COMPLETED, 0, 2);

    final CorePool pool;
    Policy policy = Policy.LATEST;
    Protection protection = Protection.TEM;
    Guard guard = Guard.ON_ERROR;
    long deadline = 10_000_000;
    int steps = 1;
    long runNanos = RUN_NANOS;

    /** How a run that meets the fault ends. */
    long spoiled = WRONG;

    /** Whether a run that is taken up from the failed step fails again, whatever the fault does. */
    boolean latent;

    long now;
    int runs;

    private LongPredicate active = time -> false;
    private long lastEnd;
    private int core;

    Bench(int cores) {
        pool = new CorePool(
                IntStream.range(0, cores).toArray(),
                Prior.of(FaultProfile.DEFAULT, 1, Duration.ofHours(1), 4),
                2_000_000);
    }

    /** @param activeAt whether core 0's fault spoils what starts at a time after the error */
    RecoveryResult recover(Retry retry, LongPredicate activeAt) {
        active = activeAt;
        now = 0;
        runs = 0;
        core = 0;
        Ladder ladder = new Ladder(pool, new Tape().record(this), policy);
        Situation situation = ladder.situation();
        situation.outcomes[0] = RIGHT;
        situation.outcomes[1] = spoiled;
        situation.startedAt = -2 * runNanos;
        situation.endedAt[0] = -runNanos;
        situation.guardNanos = GUARD_NANOS;
        situation.moveNanos = GUARD_NANOS;
        situation.deadline = deadline;
        ladder.climb(new Rules(protection, guard, RetryRule.of(retry, Duration.ofMillis(1)), steps, 2, 1, 0, 0));
        return ladder.result();
    }

    /** Tests core 0 for as long as it is under suspicion. */
    void diagnose() {
        Core first = pool.core(0);
        core = 0;
        while (first.state() == Health.CoreState.SUSPECT) {
            first.diagnosis.observe(guard(), GUARD_NANOS);
            if (pool.diagnosed(first)) {
                pool.conclude(first);
            }
        }
    }

    /** Whether the last recovery verified the wrong result. */
    boolean verifiedWrong(RecoveryResult result) {
        return result.winner >= 0 && lastEnd == WRONG;
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public void pauseUntil(long time) {
        now = time;
    }

    @Override
    public boolean moveTo(int target) {
        core = target;
        now += GUARD_NANOS;
        return true;
    }

    @Override
    public boolean guard() {
        return !struck(GUARD_NANOS);
    }

    @Override
    public int resumeStep(int replica, Origin origin) {
        return origin == Origin.FAILED_STEP ? 3 : 2;
    }

    @Override
    public long runNanos(int fromStep) {
        return runNanos;
    }

    @Override
    public long run(int replica, int fromStep) {
        runs++;
        lastEnd = struck(runNanos) || (latent && fromStep == 3) ? spoiled : RIGHT;
        return lastEnd;
    }

    @Override
    public boolean memoryWasDamaged() {
        return false;
    }

    private boolean struck(long nanos) {
        now += nanos;
        return core == 0 && active.test(now - nanos);
    }
}
