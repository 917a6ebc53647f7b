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

    private final Candidate[] candidates = new Candidate[KEPT];
    private final Repairs repairs;
    private int distinct;

    private static final class Candidate {
        final Image image;
        int number;
        int runs;

        /** One bit each. */
        int cores;

        Candidate(Image image) {
            this.image = image;
        }
    }

    public ResultTally(Supplier<Image> newImage, Repairs repairs) {
        Arrays.setAll(candidates, place -> new Candidate(newImage.get()));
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
        Candidate candidate = find(result);
        if (candidate == null) {
            candidate = candidates[distinct < KEPT ? distinct : 2 + distinct % (KEPT - 2)];
            candidate.image.copyFrom(result);
            candidate.number = ++distinct;
            candidate.runs = 0;
            candidate.cores = 0;
        }
        candidate.runs++;
        candidate.cores |= core == NO_CORE ? 0 : 1 << core;
        return candidate.number;
    }

    /** Whether two runs have given this result, on at least so many cores. */
    public boolean hasQuorum(Image result, int cores) {
        Candidate candidate = find(result);
        return candidate != null && candidate.runs > 1 && Math.max(1, Integer.bitCount(candidate.cores)) >= cores;
    }

    private @Nullable Candidate find(Image result) {
        for (int place = 0; place < Math.min(distinct, KEPT); place++) {
            Image kept = candidates[place].image;
            if (Vote.agree(kept, result) || (kept.sealed == result.sealed && mend(kept, result))) {
                return candidates[place];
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
