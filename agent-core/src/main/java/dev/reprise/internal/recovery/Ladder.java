package dev.reprise.internal.recovery;

import dev.reprise.internal.recovery.pool.CorePool;

/** Recovery from one error. It allocates nothing, and starts no attempt that is not expected to end by the deadline. */
public final class Ladder {
    private final Situation situation = new Situation();
    private final RecoveryResult result = new RecoveryResult();
    private final Tape tape;
    private final Episode episode;
    private final Classification classification = new Classification();

    /** A ladder that observes through this tape, which is recording in the agent and playing in replay. */
    public Ladder(CorePool pool, Tape tape, Policy policy) {
        this.tape = tape;
        episode = new Episode(pool, situation, result, tape, policy);
        result.clear();
    }

    public Tape tape() {
        return tape;
    }

    /** To be filled in before {@link #climb}. */
    public Situation situation() {
        return situation;
    }

    /** Valid until the next climb. */
    public RecoveryResult result() {
        return result;
    }

    /** Recovers, blames and learns. True if a result was verified. */
    public boolean climb(Rules rules) {
        episode.open(rules);
        classification.classify(episode);
        if (Retrying.saves(episode)) {
            result.rung = RecoveryResult.Rung.RETRY;
        } else if (Rollback.saves(episode)) {
            result.rung = RecoveryResult.Rung.ROLLBACK;
        } else if (Restart.saves(episode)) {
            result.rung = result.spare < 0 ? RecoveryResult.Rung.PERSIST : RecoveryResult.Rung.RESTART;
        } else if (Persistence.saves(episode, classification)) {
            result.rung = RecoveryResult.Rung.PERSIST;
        }
        Blame.conclude(episode);
        return result.winner >= 0;
    }
}
