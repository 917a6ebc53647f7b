package dev.reprise.internal.recovery;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.internal.pool.Core;
import dev.reprise.internal.retry.Classifier;
import dev.reprise.internal.retry.FaultType;

/**
 * The end of a recovery: why it failed, if it did, and what each core's part in it teaches. A core is blamed only for a
 * failed guard, or for a run that differs from a verified result, so a fault in the law teaches nothing.
 */
final class Blame {
    private Blame() {}

    static void conclude(Episode episode) {
        RecoveryResult resolution = episode.resolution;
        resolution.nanos = episode.now - episode.situation.detectedAt;
        boolean verified = resolution.winner >= 0;
        long outcome = verified ? episode.latest[resolution.winner] : 0;
        for (int core = 0; core < episode.pool.size(); core++) {
            int first = episode.evidence.firstAgainst(core, verified, outcome);
            if (first >= 0) {
                resolution.culprit = resolution.culprit < 0 || first < 2 ? core : resolution.culprit;
                learn(episode, core, first, episode.evidence.lastAgainst(core, verified, outcome));
            }
            if ((episode.used & 1 << core) != 0) {
                episode.pool.core(core).busyNanos += episode.now - episode.situation.startedAt;
            }
        }
        if (!verified) {
            resolution.cause = cause(episode);
        }
        if (resolution.cause == Failure.Cause.DEADLINE && !episode.crossCore()) {
            // Nothing could be tried. If this was the start of a permanent fault, later runs will agree on wrong
            // values.
            episode.pool.suspect(episode.pool.core(episode.here), false, 0);
        }
    }

    private static Failure.Cause cause(Episode episode) {
        if (episode.damaged) {
            return Failure.Cause.MEMORY;
        } else if (episode.resolution.culprit >= 0 && !episode.softwareFault) {
            return Failure.Cause.HARDWARE;
        } else if (episode.situation.bothUnmapped()) {
            return Failure.Cause.SHAPE;
        } else if (episode.softwareFault) {
            return Failure.Cause.SOFTWARE;
        }
        boolean noTime = episode.attempts == 0 && episode.resolution.retryEnd == RecoveryResult.RetryEnd.DEADLINE;
        return noTime ? Failure.Cause.DEADLINE : Failure.Cause.UNDETERMINED;
    }

    /** A phase's ends are seen only between two observations, so each is put in the middle. */
    private static void learn(Episode episode, int index, int firstBad, int lastBad) {
        Core core = episode.pool.core(index);
        Evidence evidence = episode.evidence;
        long step = episode.runNanos / episode.rules.steps();
        long clock = core.busyNanos - episode.situation.startedAt;
        int good = episode.resolution.winner < 0 ? -1 : evidence.nextOnSameCore(lastBad);
        long start = clock + evidence.struckAt(firstBad, step) - step / 2;
        long end = clock + evidence.struckAt(lastBad, step);
        if (good >= 0) {
            end = (end + clock + evidence.start(good) + step / 2) / 2;
        }
        int replica = index == episode.situation.cores[0] ? 0 : 1;
        int repeated = index == episode.situation.cores[replica] ? episode.repeated[replica] : Classifier.NEW;
        if (core.state() == Health.CoreState.SUSPECT) {
            core.diagnosis.observe(false, 0);
        } else if (repeated != Classifier.NEW) {
            core.classifier.recurred(repeated, (double) start, (double) end, good >= 0);
            episode.pool.takeOut(core, FaultType.INTERMITTENT);
        } else if (good >= 0) {
            core.classifier.outlasted(episode.resolution.error.ordinal(), (double) start, (double) end);
        } else {
            episode.pool.suspect(core, true, end - start);
        }
    }
}
