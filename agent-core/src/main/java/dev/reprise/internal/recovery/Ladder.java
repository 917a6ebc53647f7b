package dev.reprise.internal.recovery;

import dev.reprise.internal.pool.CorePool;

/** Recovery from one error. It allocates nothing, and starts no attempt that is not expected to end by the deadline. */
public final class Ladder {
    private final Situation situation = new Situation();
    private final RecoveryResult resolution = new RecoveryResult();
    private final Tape tape;
    private final Episode episode;
    private final Classification classification = new Classification();

    /** A ladder that observes through this tape, which is recording in the agent and playing in replay. */
    public Ladder(CorePool pool, Tape tape) {
        this.tape = tape;
        episode = new Episode(pool, situation, resolution, tape);
        resolution.clear();
    }

    public Tape tape() {
        return tape;
    }

    /** To be filled in before {@link #climb}. */
    public Situation situation() {
        return situation;
    }

    /** Valid until the next climb. */
    public RecoveryResult resolution() {
        return resolution;
    }

    /** Recovers, blames and learns. True if a result was verified. */
    public boolean climb(Rules rules) {
        episode.open(rules);
        classification.classify(episode);
        if (Retrying.saves(episode)) {
            resolution.rung = RecoveryResult.Rung.RETRY;
        } else if (Rollback.saves(episode)) {
            resolution.rung = RecoveryResult.Rung.ROLLBACK;
        } else if (Restart.saves(episode)) {
            resolution.rung = resolution.spare < 0 ? RecoveryResult.Rung.PERSIST : RecoveryResult.Rung.RESTART;
        } else if (Persistence.saves(episode)) {
            resolution.rung = RecoveryResult.Rung.PERSIST;
        }
        Blame.conclude(episode);
        return resolution.winner >= 0;
    }
}
