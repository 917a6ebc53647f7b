package dev.reprise.internal.recovery;

import dev.reprise.Protection;
import dev.reprise.internal.state.replica.Origin;

/** The second rung: run the failed step again, or after a mismatch the job, for as long as the policy says. */
final class Retrying {
    /** The rest are kept for the later rungs. */
    private static final int MOST_ATTEMPTS = RetryRule.MOST_ATTEMPTS / 2;

    private Retrying() {}

    static boolean saves(Episode episode) {
        RecoveryResult result = episode.result;
        long limit = Restart.latestStart(episode);
        long begin = episode.now - failedAttemptNanos(episode) / 2;
        while (!episode.hopeless()) {
            long end = begin + (waitingMayCure(episode) ? result.periodNanos : episode.beforeRestartNanos);
            if (!allowed(episode, end)) {
                break;
            }
            long nanos = episode.plan(Origin.FAILED_STEP);
            if (episode.rules.retry().kind() != RetryRule.Kind.FIXED_COUNT) {
                episode.pace(Math.min(end, limit - nanos));
            }
            if (!episode.fits(nanos, limit)) {
                result.retryEnd = RecoveryResult.RetryEnd.DEADLINE;
                return false;
            }
            result.retries++;
            if (episode.attempt()) {
                result.retryEnd = RecoveryResult.RetryEnd.SUCCESS;
                return true;
            }
        }
        result.retryEnd = episode.hopeless() ? RecoveryResult.RetryEnd.HOPELESS : RecoveryResult.RetryEnd.POLICY;
        return false;
    }

    /** How long an attempt takes while the fault lasts: it stops at the guard, at the failed step, or at the end. */
    static long failedAttemptNanos(Episode episode) {
        if (episode.guarded()) {
            return Math.max(1, episode.situation.guardNanos);
        }
        return Math.max(1, episode.failed() == 0 ? episode.runNanos : episode.runNanos / episode.rules.steps());
    }

    /** False if the error may lie before the step that is retried, or in the law, so that the later rungs should have their turn. */
    private static boolean waitingMayCure(Episode episode) {
        boolean resumes = episode.rules.steps() > 1 && episode.failed() != 0;
        return episode.stoppedByGuard || !(resumes || episode.looksLikeTheLaw());
    }

    private static boolean allowed(Episode episode, long end) {
        RetryRule retry = episode.rules.retry();
        if (retry.kind() == RetryRule.Kind.FIXED_COUNT) {
            return episode.attempts < retry.limit();
        }
        // An error is seen some time after its fault, so one attempt is always worth making: one on each core, if
        // either may be the bad one.
        boolean takeTurns =
                episode.crossCore() && episode.failed() == 0 && episode.rules.protection() == Protection.TEM;
        return episode.attempts < (takeTurns ? 2 : 1) || (episode.now < end && episode.attempts < MOST_ATTEMPTS);
    }
}
