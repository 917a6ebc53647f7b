package dev.reprise.internal.recovery;

import dev.reprise.internal.state.replica.Origin;

/**
 * What is left before the fail-safe. Where neither a rollback nor a restart saved the job, the adaptive policy goes on with whole jobs,
 * for as long as the chance that the fault ends is worth more than the time.
 */
final class Persistence {
    private Persistence() {}

    static boolean saves(Episode episode, Classification classification) {
        if (episode.rules.retry().kind() != RetryRule.Kind.ADAPTIVE || episode.hopeless()) {
            return false;
        }
        long deadline = episode.situation.deadline;
        long end = episode.policy.pricesFailSafe()
                ? episode.situation.detectedAt + classification.againstFailSafe(episode)
                : Long.MAX_VALUE;
        // The retries of a step have said nothing of how the job would go from its start.
        boolean untried = episode.rules.steps() > 1 && episode.failed() != 0;
        while (!episode.hopeless() && (untried || episode.now < end - Retrying.failedAttemptNanos(episode) / 2)) {
            untried = false;
            long nanos = episode.plan(Origin.START);
            episode.pace(Math.min(end, deadline - nanos));
            if (!episode.fits(nanos, deadline)) {
                return false;
            }
            episode.result.retries++;
            if (episode.attempt() || Restart.saves(episode)) {
                return true;
            }
            if (episode.looksLikeTheLaw()) {
                return false;
            }
        }
        return false;
    }
}
