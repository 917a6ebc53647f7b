package dev.reprise.kernel.internal.search;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Improves an order by simulated annealing. It counts work, not time, so the same table always gives the same plan. */
final class Annealing {
    /** A longer table is improved a window at a time. */
    private static final int WHOLE = 64;

    private static final int WINDOW = 24;
    private static final int RESTARTS = 8;

    /** A longer table is beyond the search for any feasible order. */
    static final int MOST_TO_REPAIR = 400;

    private final SplittableRandom random = new SplittableRandom(1);
    private final double effort;
    private long work;

    /** @param effort the share of {@link Search#WORK} to spend, in pieces evaluated */
    Annealing(double effort) {
        this.effort = effort;
    }

    /** Reorders the pieces until they meet their deadlines and reserves. False if no such order was found. */
    boolean repair(Piece[] order) {
        if (order.length > MOST_TO_REPAIR) {
            return false;
        }
        Stretch stretch = new Stretch(order, 0, 0, null);
        long steps = (long)
                (effort * (double) Math.min(Search.WORK / order.length, 400L * order.length * order.length) / RESTARTS);
        for (int i = 0; i < RESTARTS && stretch.violation() > 0; i++) {
            anneal(stretch, steps, meanLength(order) * (1 + i % 3), true);
        }
        return stretch.violation() == 0;
    }

    /** Reorders feasible pieces for the most detection, and sets their starts. */
    void improve(Piece[] order) {
        Stretch whole = new Stretch(order, 0, 0, null);
        settle(whole);
        if (Arrays.stream(order).allMatch(piece -> piece.weight == 0)) {
            return;
        }
        long budget = (long) (effort * Search.WORK);
        if (order.length <= WHOLE) {
            long steps = Math.min(budget / order.length, 1_000L * order.length * order.length) / RESTARTS;
            for (int i = 0; i < RESTARTS; i++) {
                anneal(whole, steps, meanLength(order) * greatestWeight(order) * (1 + i % 4), false);
            }
        } else {
            int passes = order.length > 2_000 ? 2 : 6;
            for (int pass = 0; pass < passes; pass++) {
                sweep(order, pass % 2 * WINDOW / 2, Math.min(budget / passes / order.length, 20_000));
                settle(whole);
            }
        }
        settle(whole);
    }

    /** How many pieces it has evaluated. */
    long work() {
        return work;
    }

    private static void settle(Stretch stretch) {
        if (stretch.violation() != 0) {
            throw new IllegalStateException("the search left an order that is not feasible");
        }
        stretch.time();
    }

    private void sweep(Piece[] order, int offset, long steps) {
        long end = 0;
        long needed = 0;
        for (int first = 0; first < order.length; ) {
            int last = Math.min(order.length, first + (first == 0 && offset > 0 ? offset : WINDOW));
            Piece[] pieces = Arrays.copyOfRange(order, first, last);
            Stretch window = new Stretch(pieces, end, needed, last < order.length ? order[last] : null);
            anneal(window, steps, meanLength(pieces) * greatestWeight(pieces) * (steps > 2_000 ? 0.5 : 0.02), false);
            settle(window);
            for (Piece piece : pieces) {
                order[first++] = piece;
                needed = Math.max(needed, piece.start + piece.reserve) + piece.length;
                end = piece.start + piece.length;
            }
        }
    }

    /** Leaves the stretch in the best order seen. */
    private void anneal(Stretch stretch, long steps, double heat, boolean untilFeasible) {
        Piece[] pieces = stretch.pieces;
        Piece[] best = pieces.clone();
        Piece[] before = pieces.clone();
        double score = score(stretch, untilFeasible);
        double bestScore = score;
        for (long step = 0; step < steps && pieces.length > 1 && !(untilFeasible && bestScore == 0); step++) {
            System.arraycopy(pieces, 0, before, 0, pieces.length);
            if (!shuffle(stretch)) {
                System.arraycopy(before, 0, pieces, 0, pieces.length);
                continue;
            }
            work += pieces.length;
            double next = score(stretch, untilFeasible);
            double cooled = 1 - (double) step / (double) steps;
            if (next < score && score - next > -heat * cooled * cooled * StrictMath.log(random.nextDouble())) {
                System.arraycopy(before, 0, pieces, 0, pieces.length);
                continue;
            }
            score = next;
            if (score > bestScore) {
                bestScore = score;
                System.arraycopy(pieces, 0, best, 0, pieces.length);
            }
        }
        System.arraycopy(best, 0, pieces, 0, pieces.length);
    }

    /** Moves a piece, mostly not far; or swaps two; or moves several, which gets past orders that are not feasible. */
    private boolean shuffle(Stretch stretch) {
        int count = stretch.pieces.length;
        do {
            int source = random.nextInt(count);
            int reach = random.nextBoolean() ? 3 : Math.min(count, 40);
            int target = Math.max(0, Math.min(count - 1, source + random.nextInt(-reach, reach + 1)));
            if (source == target || !stretch.move(source, target)) {
                return false;
            }
            if (random.nextInt(3) == 0 && !stretch.move(source < target ? target - 1 : target + 1, source)) {
                return false;
            }
        } while (random.nextInt(3) == 0);
        return true;
    }

    private static double score(Stretch stretch, boolean feasibilityAlone) {
        long violation = stretch.violation();
        if (feasibilityAlone) {
            return (double) -violation;
        }
        return violation == 0 ? stretch.time() : Double.NEGATIVE_INFINITY;
    }

    private static double meanLength(Piece[] pieces) {
        return Arrays.stream(pieces).mapToLong(piece -> piece.length).average().orElse(0);
    }

    private static double greatestWeight(Piece[] pieces) {
        return Arrays.stream(pieces)
                .mapToDouble(piece -> Math.abs(piece.weight))
                .max()
                .orElse(0);
    }
}
