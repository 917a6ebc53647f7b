package dev.reprise.internal.job;

import dev.reprise.internal.state.image.Image;

/** Finds the runs that agree, from their sealed images alone. It changes nothing, so any thread may call it. */
public final class Vote {
    /** No two agree. */
    public static final int NO_QUORUM = 0;

    private Vote() {}

    /**
     * The first set of runs that agree, one bit each: at least two.
     *
     * @param completed the runs whose images count
     */
    public static int quorum(Image[] images, int completed) {

        for (int first = 0; first < images.length - 1; first++) {
            int agreeing = completed & 1 << first;
            for (int other = first + 1; other < images.length && agreeing != 0; other++) {
                agreeing |= (completed & 1 << other) != 0 && agree(images[first], images[other]) ? 1 << other : 0;
            }
            if (Integer.bitCount(agreeing) > 1) {
                return agreeing;
            }
        }
        return NO_QUORUM;
    }

    /**
     * Whether two runs left the same outputs and state, bit for bit. Each seal was made as its image was captured, so a flip since
     * then can part two images, but never join them.
     */
    public static boolean agree(Image one, Image other) {
        return one.sealed == other.sealed && one.sameAs(other);
    }
}
