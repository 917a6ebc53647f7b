package dev.reprise.internal.job;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.Repairs;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The distinct results of one job's recovery, and the runs behind each. Recovery works with their numbers alone. The count that is kept
 * here is a second witness, so that no damage to recovery's own notes can deliver a result that lacks a quorum.
 */
public final class ResultTally {
    /** For a run of which nobody knows where it ran. */
    public static final int NO_CORE = -1;

    /** The first two always stay, and later ones take turns in the other places. */
    private static final int KEPT = 4;

    private final Ballot[] ballots = new Ballot[KEPT];
    private final Repairs repairs;
    private int distinct;

    private static final class Ballot {
        final Image image;
        int number;
        int runs;

        /** One bit each. */
        int cores;

        Ballot(Image image) {
            this.image = image;
        }
    }

    public ResultTally(Supplier<Image> newImage, Repairs repairs) {
        Arrays.setAll(ballots, place -> new Ballot(newImage.get()));
        this.repairs = repairs;
    }

    public void clear() {
        distinct = 0;
    }

    /** How many different results have been cast. */
    public int distinct() {
        return distinct;
    }

    /** Counts a completed run, and returns the number of its result, from 1. */
    public int cast(Image result, int core) {
        Ballot ballot = find(result);
        if (ballot == null) {
            ballot = ballots[distinct < KEPT ? distinct : 2 + distinct % (KEPT - 2)];
            ballot.image.copyFrom(result);
            ballot.number = ++distinct;
            ballot.runs = 0;
            ballot.cores = 0;
        }
        ballot.runs++;
        ballot.cores |= core == NO_CORE ? 0 : 1 << core;
        return ballot.number;
    }

    /** Whether two runs have given this result, on at least so many cores. */
    public boolean hasQuorum(Image result, int cores) {
        Ballot ballot = find(result);
        return ballot != null && ballot.runs > 1 && Math.max(1, Integer.bitCount(ballot.cores)) >= cores;
    }

    private @Nullable Ballot find(Image result) {
        for (int place = 0; place < Math.min(distinct, KEPT); place++) {
            Image kept = ballots[place].image;
            if (Vote.agree(kept, result) || (kept.sealed == result.sealed && mend(kept, result))) {
                return ballots[place];
            }
        }
        return null;
    }

    private boolean mend(Image kept, Image result) {
        if (kept.isSound() || !result.isSound()) {
            return false;
        }
        kept.copyFrom(result);
        repairs.note(Repairs.Place.RESULT);
        return true;
    }
}
