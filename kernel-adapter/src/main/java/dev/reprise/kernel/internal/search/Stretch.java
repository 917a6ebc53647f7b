package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * Consecutive pieces of a table, between neighbours that stay where they are; and the best times for any order of them.
 *
 * <p>With the order fixed, only the idle time is free. Each instant of it can go between any two pieces of a range that
 * moves to the right as time goes on, and is best put where the most weight of jobs lies open between their replicas. So
 * the exact optimum is a maximum over a sliding window, in one pass.
 */
final class Stretch {
    final Piece[] pieces;

    private final long from;
    private final long neededAtFrom;
    private final long until;
    private final long latestAtUntil;

    // For each piece, the least and the most idle time before it; and for each gap, the weight that lies open over it.
    private final long[] least;
    private final long[] most;
    private final double[] open;
    private final int[] queue;

    /**
     * @param from when the piece before ends
     * @param neededAtFrom the least latest start of the first piece that keeps the reserves of those before
     * @param after the piece that follows, if any
     */
    Stretch(Piece[] pieces, long from, long neededAtFrom, @Nullable Piece after) {
        this.pieces = pieces;
        this.from = from;
        this.neededAtFrom = neededAtFrom;
        until = after == null ? Piece.FAR : after.start;
        latestAtUntil = after == null ? Piece.FAR : after.latest;
        least = new long[pieces.length];
        most = new long[pieces.length];
        open = new double[pieces.length + 1];
        queue = new int[pieces.length + 1];
    }

    /** By how much, in sum, the present order misses its deadlines and reserves. It sets each piece's latest start. */
    long violation() {
        long busy = 0;
        long idle = from;
        for (int i = 0; i < pieces.length; i++) {
            idle = Math.max(idle, pieces[i].notBefore - busy);
            least[i] = idle;
            busy += pieces[i].length;
        }
        long violation = Math.max(0, idle + busy - until);
        long latest = latestAtUntil;
        long mostIdle = until - busy;
        for (int i = pieces.length - 1; i >= 0; i--) {
            Piece piece = pieces[i];
            busy -= piece.length;
            latest = Math.min(piece.endBy, latest) - piece.length;
            piece.latest = latest;
            long allowed = Math.min(latest - piece.reserve, piece.notAfter);
            violation += Math.max(0, least[i] + busy - allowed);
            mostIdle = Math.min(mostIdle, allowed - busy);
            most[i] = mostIdle;
        }
        return violation + Math.max(0, neededAtFrom - latest);
    }

    /** After a {@link #violation} of 0: sets each piece's best start, and returns the objective. */
    double time() {
        int count = pieces.length;
        for (int i = 0; i < count; i++) {
            open[i + 1] = open[i] - pieces[i].weight;
        }
        int front = 0;
        int back = 0;
        int entered = 0;
        int placed = 0;
        long busy = 0;
        long idle = from;
        double objective = 0;
        while (placed < count) {
            // Idle time can go into gap g, just before piece g, once the pieces before g may have started.
            for (; entered <= count && (entered == 0 || least[entered - 1] <= idle); entered++) {
                while (back > front && open[queue[back - 1]] <= open[entered] + 1e-12) {
                    back--;
                }
                queue[back++] = entered;
            }
            while (queue[front] < count && most[queue[front]] <= idle) {
                front++;
            }
            for (; placed < queue[front]; placed++) {
                pieces[placed].start = idle + busy;
                objective += pieces[placed].weight * (double) (idle + busy - from);
                busy += pieces[placed].length;
            }
            if (placed < count) {
                idle = entered > count ? most[placed] : Math.min(most[placed], least[entered - 1]);
            }
        }
        return objective;
    }

    /** Moves one piece to another place. False, with nothing moved, if it would pass its twin, a producer or a consumer. */
    boolean move(int source, int target) {
        Piece piece = pieces[source];
        for (int i = Math.min(source, target); i <= Math.max(source, target); i++) {
            if (source < target ? piece.precedes(pieces[i]) : pieces[i].precedes(piece)) {
                return false;
            }
        }
        if (source < target) {
            System.arraycopy(pieces, source + 1, pieces, source, target - source);
        } else {
            System.arraycopy(pieces, target, pieces, target + 1, source - target);
        }
        pieces[target] = piece;
        return true;
    }
}
