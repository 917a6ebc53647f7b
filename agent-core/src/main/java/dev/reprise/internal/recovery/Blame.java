package dev.reprise.internal.recovery;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.internal.recovery.policy.Classifier;
import dev.reprise.internal.recovery.policy.FaultType;
import dev.reprise.internal.recovery.pool.Core;

/**
 * The end of a recovery: why it failed, if it did, and what each core's part in it teaches. A core is blamed only for a
 * failed guard, or for a run that differs from a verified result, so a fault in the law teaches nothing. Nor does a broken seal, or an
 * error of the JVM's. And only a failed test takes a core out of use: without one, it is at most on probation.
 */
final class Blame {
    private Blame() {}

    static void conclude(Episode episode) {
        RecoveryResult result = episode.result;
        result.nanos = episode.now - episode.situation.detectedAt;
        boolean verified = result.winner >= 0;
        long outcome = verified ? episode.latest[result.winner] : 0;
        boolean memory = episode.metDamagedMemory();
        boolean runsCount = verified && !memory;
        for (int core = 0; core < episode.pool.size(); core++) {
            int first = episode.evidence.firstAgainst(core, runsCount, outcome);
            if (first >= 0) {
                result.culprit = result.culprit < 0 || first < 2 ? core : result.culprit;
                learn(episode, core, first, episode.evidence.lastAgainst(core, runsCount, outcome));
            }
            if ((episode.used & 1 << core) != 0) {
                episode.pool.core(core).busyNanos += episode.now - episode.situation.startedAt;
            }
        }
        if (!verified) {
            result.cause = cause(episode);
        }
        boolean explained = memory || Evidence.isJvmError(episode.situation.firstError());
        if (!verified && leftOpen(episode) && !episode.crossCore() && !explained) {
            // If this was the start of a permanent fault, later runs will agree on wrong values.
            episode.pool.suspect(episode.pool.core(episode.here), false, 0);
        }
    }

    /** Whether the job failed with no word on its core: nothing was tried, or runs on it differed and no test said why. */
    private static boolean leftOpen(Episode episode) {
        Failure.Cause cause = episode.result.cause;
        boolean open = episode.attempts == 0 || episode.situation.outcomes[0] != episode.situation.outcomes[1];
        return cause == Failure.Cause.DEADLINE
                || (episode.policy.suspectsWhatIsUnexplained() && cause == Failure.Cause.UNDETERMINED && open);
    }

    private static Failure.Cause cause(Episode episode) {
        if (episode.damaged) {
            return Failure.Cause.MEMORY;
        } else if (episode.result.culprit >= 0 && !episode.softwareFault) {
            return Failure.Cause.HARDWARE;
        } else if (episode.situation.bothUnmapped()) {
            return Failure.Cause.SHAPE;
        } else if (episode.softwareFault) {
            return Failure.Cause.SOFTWARE;
        }
        boolean noTime = episode.attempts == 0 && episode.result.retryEnd == RecoveryResult.RetryEnd.DEADLINE;
        return noTime ? Failure.Cause.DEADLINE : Failure.Cause.UNDETERMINED;
    }

    /** A phase's ends are seen only between two observations, so each is put in the middle. */
    private static void learn(Episode episode, int index, int firstBad, int lastBad) {
        Core core = episode.pool.core(index);
        Evidence evidence = episode.evidence;
        long step = episode.runNanos / episode.rules.steps();
        long clock = core.busyNanos - episode.situation.startedAt;
        int good = episode.result.winner < 0 ? -1 : evidence.nextOnSameCore(lastBad);
        long start = clock + evidence.struckAt(firstBad, step) - step / 2;
        long end = clock + evidence.struckAt(lastBad, step);
        if (good >= 0 && episode.policy.timesFaultsByGuards() && evidence.isFailedGuard(lastBad) && episode.guarded()) {
            // A fault fails a guard as soon as it is active, so it was there as the last bad one began, and gone as the
            // next did.
            long passed = Math.max(evidence.start(lastBad), evidence.start(good) - episode.situation.guardNanos);
            end = clock + (evidence.start(lastBad) + passed) / 2;
        } else if (good >= 0) {
            end = (end + clock + evidence.start(good) + step / 2) / 2;
        }
        int replica = index == episode.situation.cores[0] ? 0 : 1;
        int repeated = index == episode.situation.cores[replica] ? episode.repeated[replica] : Classifier.NEW;
        boolean mayCondemn = evidence.failedGuard(index) || !episode.policy.needsEvidence();
        if (core.state() == Health.CoreState.SUSPECT) {
            if (mayCondemn) {
                core.diagnosis.observe(false, 0);
            }
        } else if (repeated != Classifier.NEW) {
            core.classifier.recurred(repeated, (double) start, (double) end, good >= 0);
            if (mayCondemn) {
                episode.pool.takeOut(core, FaultType.INTERMITTENT);
            } else {
                episode.pool.putOnProbation(core);
            }
        } else if (good >= 0) {
            core.classifier.outlasted(episode.result.error.ordinal(), (double) start, (double) end);
        } else {
            episode.pool.suspect(core, true, end - start);
        }
    }
}
