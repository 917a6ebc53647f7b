package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.Origin;

/**
 * The third rung, for an error that showed some steps after its fault: back to the last checkpoint, then to the one
 * before. After Koren, Koren and Su's procedures.
 */
final class Rollback {
    private Rollback() {}

    static boolean saves(Episode episode) {
        Rules rules = episode.rules;
        return rules.checkpointInterval() > 0
                && rules.steps() > 1
                && (backTo(episode, Origin.LAST_CHECKPOINT, rules.rollbacksToLast())
                        || backTo(episode, Origin.EARLIER_CHECKPOINT, rules.rollbacksToEarlier()));
    }

    private static boolean backTo(Episode episode, Origin checkpoint, int times) {
        long limit = Restart.latestStart(episode);
        // A mismatch does not say where the error began, so no checkpoint can be trusted.
        for (int i = 0; i < times && episode.failed() != 0 && !episode.hopeless(); i++) {
            if (!episode.fits(episode.plan(checkpoint), limit)) {
                return false;
            }
            episode.result.rollbacks++;
            if (episode.attempt()) {
                return true;
            }
        }
        return false;
    }
}
