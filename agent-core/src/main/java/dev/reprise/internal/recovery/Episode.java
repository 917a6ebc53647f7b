package dev.reprise.internal.recovery;

import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.internal.recovery.pool.CorePool;
import dev.reprise.internal.state.replica.Origin;
import dev.reprise.internal.state.replica.RunEnd;

/**
 * One job's recovery, and the one move that every rung makes: an attempt. A rung first {@link #plan}s it, which gives
 * its cost, and makes it only if that {@link #fits}.
 */
final class Episode {
    private static final int BOTH = 0b11;

    final Policy policy;
    final CorePool pool;
    final Situation situation;
    final RecoveryResult result;
    final Evidence evidence = new Evidence();

    /** Where each replica runs next, and how it last ended. */
    final int[] cores = new int[2];

    final long[] latest = new long[2];

    /** For each replica's first core, the remembered fault that this error repeats. */
    final int[] repeated = new int[2];

    Rules rules = new Rules(Protection.NONE, Guard.NEVER, new RetryRule(RetryRule.Kind.ADAPTIVE, 0), 1, 0, 0, 0, 0);
    long now;
    long runNanos;
    int here;
    int attempts;

    /** The cores that have had a share in this job, one bit each. */
    int used;

    /** Whether one error has been seen on two cores. */
    boolean softwareFault;

    boolean damaged;

    /** How long retry is worth more than starting the job again. The retry period is longer where only the fail-safe would follow. */
    long beforeRestartNanos;

    /** Whether the last attempt ended at a guard that failed. */
    boolean stoppedByGuard;

    private final Actions actions;
    private final int[] from = new int[2];

    /** The replicas whose work so far is not to be built on, and those that the planned attempt runs, one bit each. */
    private int afresh;

    private int planned;

    /** The cores that have passed a guard in this job, and those that then failed one, one bit each. */
    private int passedGuard;

    private int cameBack;

    /** Whether the last thing done was a run on the present core, so that another there would show nothing new. */
    private boolean justRanHere;

    Episode(CorePool pool, Situation situation, RecoveryResult result, Actions actions, Policy policy) {
        this.policy = policy;
        this.pool = pool;
        this.situation = situation;
        this.result = result;

        this.actions = actions;
    }

    void open(Rules taskRules) {
        rules = taskRules;
        result.clear();
        result.error = situation.error();
        evidence.clear();
        attempts = 0;
        used = 0;
        passedGuard = 0;
        cameBack = 0;
        softwareFault = false;
        damaged = false;
        stoppedByGuard = false;
        for (int replica = 0; replica < 2; replica++) {
            cores[replica] = situation.cores[replica];
            note(
                    replica,
                    situation.outcomes[replica],
                    replica == 0 ? situation.startedAt : situation.endedAt[0],
                    situation.endedAt[replica]);
        }
        here = cores[1];
        justRanHere = false;
        // A fault that stopped both may have been active all through the second, so its steps so far are worthless.
        afresh = failed() == BOTH && !crossCore() ? 0b10 : 0;
        if (result.error == ErrorKind.GUARD) {
            evidence.disown(0);
            evidence.add(Evidence.GUARD_FAILED, here, situation.endedAt[0], situation.endedAt[1]);
            afresh = BOTH;
        }
        runNanos = actions.runNanos(0);
        now = actions.now();
    }

    boolean crossCore() {
        return cores[0] != cores[1];
    }

    boolean guarded() {
        return !crossCore() && rules.guard() != Guard.NEVER;
    }

    /** The replicas that last ended in an error, one bit each. */
    int failed() {
        return (RunEnd.completed(latest[0]) ? 0 : 1) | (RunEnd.completed(latest[1]) ? 0 : 2);
    }

    /** Whether a broken seal accounts for the error. */
    boolean metDamagedMemory() {
        return policy.needsEvidence() && actions.memoryWasDamaged();
    }

    boolean hopeless() {
        return softwareFault || damaged || attempts >= RetryRule.MOST_ATTEMPTS;
    }

    /** The same error again, from the start, on a core that has never failed the guard: waiting will not cure it. */
    boolean looksLikeTheLaw() {
        long error = situation.outcomes[0];
        return guarded()
                && !RunEnd.completed(error)
                && error == situation.outcomes[1]
                && error == latest[0]
                && !evidence.failedGuard(here);
    }

    boolean fits(long nanos, long limit) {
        return now + nanos <= limit;
    }

    /** Sends a replica to another core, where it starts again. */
    void relocate(int replica, int core) {
        cores[replica] = core;
        afresh |= 1 << replica;
    }

    /** Chooses what the next attempt runs, and returns how long it is expected to take. */
    long plan(Origin origin) {
        planned = failed() | afresh;
        if (planned == 0) {
            // After a mismatch. Across cores, the replicas take turns because either core may be the bad one.
            int one = crossCore() ? first() ^ (justRanHere ? 1 : 0) : attempts & 1;
            planned = rules.protection() == Protection.TED ? BOTH : 1 << one;
        }
        long nanos = (guarded() ? 2 * situation.guardNanos : 0) + (needsFurtherRun() ? runNanos : 0);
        int at = here;
        for (int i = 0; i < 2; i++) {
            int replica = first() ^ i;
            if ((planned & 1 << replica) != 0) {
                boolean resumes =
                        origin != Origin.START && rules.steps() > 1 && (failed() & ~afresh & 1 << replica) != 0;
                from[replica] = resumes ? actions.resumeStep(replica, origin) : 0;
                nanos += (from[replica] == 0 ? runNanos : actions.runNanos(from[replica]))
                        + (cores[replica] == at ? 0 : situation.moveNanos);
                at = cores[replica];
            }
        }
        return nanos;
    }

    /** Makes the planned attempt. True if it verified a result. */
    boolean attempt() {
        attempts++;
        stoppedByGuard = guarded() && !passesGuard(cores[0]);
        if (stoppedByGuard) {
            return false;
        }
        int mark = evidence.size();
        int first = first();
        for (int i = 0; i < 2; i++) {
            int replica = first ^ i;
            if ((planned & 1 << replica) == 0) {
                continue;
            }
            planned &= ~(1 << replica);
            if (!run(replica)) {
                return false;
            }
            if (agreed()) {
                return confirm(replica, mark);
            }
        }
        return false;
    }

    /** Moves to a core and runs the guard there. */
    boolean passesGuard(int core) {
        if (!moveTo(core)) {
            return false;
        }
        long start = now;
        boolean passed = actions.guard();
        justRanHere = false;
        now = actions.now();
        if (passed) {
            passedGuard |= 1 << core;
        } else {
            cameBack |= passedGuard & 1 << core;
            evidence.add(Evidence.GUARD_FAILED, core, start, now);
        }
        return passed;
    }

    /**
     * Waits before an attempt, once many have failed, so that a bounded number of them spans any period. The wait is a
     * quarter of the time since the error, and ends by {@code latestStart}.
     */
    void pace(long latestStart) {
        long until = Math.min(now + (now - situation.detectedAt) / 4, latestStart - situation.guardNanos);
        if (attempts >= 8 && until > now) {
            actions.pauseUntil(until);
            now = actions.now();
        }
    }

    private int first() {
        return crossCore() && cores[1] == here ? 1 : 0;
    }

    private boolean run(int replica) {
        if (!moveTo(cores[replica])) {
            return false;
        }
        long start = now;
        long outcome = actions.run(replica, from[replica]);
        now = actions.now();
        afresh &= ~(1 << replica);
        justRanHere = true;
        note(replica, outcome, start, now);
        return RunEnd.completed(outcome);
    }

    private void note(int replica, long outcome, long start, long end) {
        latest[replica] = outcome;
        used |= 1 << cores[replica];
        evidence.add(outcome, cores[replica], start, end);
        damaged |= RunEnd.kind(outcome) == RunEnd.Kind.DAMAGED;
        softwareFault |= !RunEnd.completed(outcome) && evidence.repeatsEarlier(true);
    }

    private boolean agreed() {
        if (rules.protection() == Protection.TED) {
            return planned == 0 && latest[0] == latest[1];
        }
        return evidence.repeatsEarlier(crossCore());
    }

    private boolean confirm(int replica, int mark) {
        if ((guarded() && !passesGuard(here))
                || ((needsFurtherRun() || affordsFurtherRun()) && !runsAlike(1 - replica))) {
            evidence.disown(mark);
            return false;
        }
        result.winner = replica;
        result.onlyCore = crossCore() ? -1 : here;
        return true;
    }

    /** A fault that comes and goes can miss both guards and spoil the run between them, so one core's word then needs a third run. */
    private boolean needsFurtherRun() {
        if (!policy.doubtsIntermittentCores() || crossCore()) {
            return false;
        }
        int core = cores[0];
        boolean recurs = result.recurrence && (core == situation.cores[0] || core == situation.cores[1]);
        return recurs || (cameBack & 1 << core) != 0 || pool.core(core).comesAndGoes();
    }

    /**
     * The guard may miss a fault that few operands activate, and the run before it then repeats the wrong result. The fault would have to
     * last through the guard to spoil another. So on the core that erred, that run is made whenever it is cheap and fits.
     */
    private boolean affordsFurtherRun() {
        boolean unseen = result.error == ErrorKind.MISMATCH || result.error == ErrorKind.GUARD;
        return policy.doubtsIntermittentCores()
                && unseen
                && guarded()
                && here == situation.cores[0]
                && here == situation.cores[1]
                && runNanos <= situation.guardNanos
                && fits(runNanos, situation.deadline);
    }

    /** Runs a replica from the start. True if it ends as the other did. */
    private boolean runsAlike(int replica) {
        from[replica] = 0;
        return run(replica) && latest[0] == latest[1];
    }

    private boolean moveTo(int core) {
        used |= 1 << core;
        if (core != here) {
            boolean moved = actions.moveTo(core);
            now = actions.now();
            if (!moved) {
                pool.unreachable(core);
                return false;
            }
            here = core;
        }
        return true;
    }
}
