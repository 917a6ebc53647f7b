package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.Nullable;

/** One piece starts at least {@link #lag} after another does. A negative lag limits how long after it the other may start. */
final class Tie {
    final Piece from;
    final Piece to;
    final long lag;

    /** Whether a recovery that delays the one delays the other too, as between the pieces of one job. */
    final boolean pushes;

    // The ties that the two pieces had before this one.
    final @Nullable Tie nextOut;
    final @Nullable Tie nextIn;

    Tie(Piece from, Piece to, long lag, boolean pushes) {
        this.from = from;
        this.to = to;
        this.lag = lag;
        this.pushes = pushes;
        nextOut = from.out;
        nextIn = to.in;
    }

    /** Whether it holds at any times, so long as the two stay in this order on their core. */
    boolean isOrder() {
        return from.core == to.core && lag == from.length;
    }
}
