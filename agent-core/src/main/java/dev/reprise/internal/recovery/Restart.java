package dev.reprise.internal.recovery;

import dev.reprise.Guard;
import dev.reprise.Protection;
import dev.reprise.internal.state.replica.Origin;

/** The fourth rung: start the job again on a spare that passes the guard. */
final class Restart {
    private Restart() {}

    static boolean saves(Episode episode) {
        while (!episode.hopeless() && possible(episode)) {
            int spare = episode.pool.spare(episode.used);
            if (spare < 0) {
                return betweenTwoCores(episode);
            }
            episode.used |= 1 << spare;
            episode.result.spare = spare;
            if (episode.crossCore() ? thirdCoreDecides(episode, spare) : moveBoth(episode, spare)) {
                return true;
            }
        }
        return false;
    }

    /**
     * When the earlier rungs must stop, so that a restart still fits if their last attempt runs a little over. If none can,
     * they have until the deadline.
     */
    static long latestStart(Episode episode) {
        return episode.situation.deadline - (possible(episode) ? nanos(episode) * 5 / 4 : 0);
    }

    /** The runs that a restart takes. */
    static long workNanos(Episode episode) {
        boolean oneRun = episode.crossCore() && episode.rules.protection() == Protection.TEM && hasSpare(episode);
        return (oneRun ? 1 : 2) * episode.runNanos;
    }

    /** The moves and guards that a restart takes, and the setup that the user states. */
    static long setupNanos(Episode episode) {
        int guards = episode.rules.guard() == Guard.NEVER ? 0 : 2;
        int moves = 1;
        if (episode.crossCore() && !hasSpare(episode)) {
            guards += 2;
            moves = 2;
        } else if (episode.crossCore()) {
            guards /= 2;
            moves = episode.rules.protection() == Protection.TED ? 2 : 1;
        }
        return moves * episode.situation.moveNanos + guards * episode.situation.guardNanos + episode.rules.setupNanos();
    }

    private static long nanos(Episode episode) {
        return workNanos(episode) + setupNanos(episode);
    }

    private static boolean hasSpare(Episode episode) {
        return episode.pool.spare(episode.used) >= 0;
    }

    static boolean possible(Episode episode) {
        return (episode.crossCore() || hasSpare(episode)) && episode.fits(nanos(episode), episode.situation.deadline);
    }

    private static boolean moveBoth(Episode episode, int core) {
        episode.relocate(0, core);
        episode.relocate(1, core);
        return attemptIfItFits(episode);
    }

    private static boolean thirdCoreDecides(Episode episode, int spare) {
        if (episode.rules.guard() != Guard.NEVER && !episode.passesGuard(spare)) {
            return false;
        }
        int replica = episode.failed() == 0b10 ? 1 : 0;
        int left = episode.cores[replica];
        episode.relocate(replica, spare);
        if (episode.rules.protection() == Protection.TEM) {
            return attemptIfItFits(episode);
        }
        // TED never votes, so the spare makes a fresh pair with each of the two in turn.
        episode.relocate(1 - replica, episode.cores[1 - replica]);
        if (attemptIfItFits(episode)) {
            return true;
        }
        episode.relocate(replica, spare);
        episode.relocate(1 - replica, left);
        return !episode.hopeless() && attemptIfItFits(episode);
    }

    /** With no third core, blame falls on the one that fails its tests, and the job goes on alone on the other. */
    private static boolean betweenTwoCores(Episode episode) {
        int near = episode.cores[episode.cores[1] == episode.here ? 1 : 0];
        int far = episode.cores[0] + episode.cores[1] - near;
        boolean nearPasses = episode.passesGuard(near);
        if (nearPasses && faultHasEnded(episode)) {
            return true;
        }
        if (episode.hopeless()
                || !episode.fits(
                        episode.situation.moveNanos + episode.situation.guardNanos, episode.situation.deadline)) {
            return false;
        }
        if (nearPasses == episode.passesGuard(far)) {
            return nearPasses && faultHasEnded(episode);
        }
        episode.result.spare = nearPasses ? near : far;
        return moveBoth(episode, episode.result.spare);
    }

    /** A core that passes may have had a fault that is over. While the thread is there, one more run costs no move. */
    private static boolean faultHasEnded(Episode episode) {
        boolean cheap = episode.rules.protection() == Protection.TEM && episode.failed() == 0;
        if (!cheap
                || episode.rules.retry().kind() != RetryRule.Kind.ADAPTIVE
                || !episode.fits(episode.plan(Origin.START), episode.situation.deadline)) {
            return false;
        }
        episode.result.retries++;
        return episode.attempt();
    }

    private static boolean attemptIfItFits(Episode episode) {
        return episode.fits(episode.plan(Origin.START), episode.situation.deadline) && episode.attempt();
    }
}
