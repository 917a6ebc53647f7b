package dev.reprise.internal.recovery;

import dev.reprise.internal.replica.Origin;
import dev.reprise.internal.replica.RunEnd;

/**
 * What is left before the fail-safe. The retry period weighs a retry against a restart; where no restart saved the job,
 * the adaptive policy goes on with whole jobs for all of the slack, since the fault may yet end.
 */
final class Persistence {
    private Persistence() {}

    static boolean saves(Episode episode) {
        long deadline = episode.situation.deadline;
        while (episode.rules.retry().kind() == RetryRule.Kind.ADAPTIVE && !episode.hopeless()) {
            long nanos = episode.plan(Origin.START);
            episode.pace(deadline - nanos);
            if (!episode.fits(nanos, deadline)) {
                return false;
            }
            episode.result.retries++;
            if (episode.attempt() || Restart.saves(episode)) {
                return true;
            }
            if (looksLikeTheLaw(episode)) {
                return false;
            }
        }
        return false;
    }

    /** The same error again, from the start, on a core that has never failed the guard: waiting will not cure it. */
    private static boolean looksLikeTheLaw(Episode episode) {
        long error = episode.situation.outcomes[0];
        return episode.guarded()
                && !RunEnd.completed(error)
                && error == episode.situation.outcomes[1]
                && error == episode.latest[0]
                && !episode.evidence.failedGuard(episode.here);
    }
}
