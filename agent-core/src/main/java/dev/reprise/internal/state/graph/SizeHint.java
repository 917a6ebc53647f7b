package dev.reprise.internal.state.graph;

/** How large the images of a graph usually are. Buffers start at this size, so that a job need not make them grow. */
public record SizeHint(int words, int objects) {
    public static final SizeHint SMALL = new SizeHint(32, 8);

    /** 256 KiB. */
    private static final int MOST_RESERVED_WORDS = 1 << 15;

    /** For a buffer that only an error fills. That of a large state is made then. */
    public SizeHint reserved() {
        return isSmall() ? this : SMALL;
    }

    public boolean isSmall() {
        return words <= MOST_RESERVED_WORDS;
    }

    /** For the inputs or the outputs of a law whose state has this size. */
    public SizeHint ofSignals() {
        return new SizeHint(Math.min(words, 2048), Math.min(objects, 512));
    }

    /** The words for a job's changes, which may be all of a small state, and its outputs. */
    public int ofChanges() {
        return Math.min(2 * words + objects, MOST_RESERVED_WORDS);
    }

    /** The larger of this and what a snapshot needs, with some to spare. */
    public SizeHint toFit(Snapshot snapshot) {
        return toFit(snapshot.image.length, snapshot.count);
    }

    public SizeHint toFit(int usedWords, int usedObjects) {
        return new SizeHint(
                Math.max(words, usedWords + Math.min(usedWords, 1024) + 16),
                Math.max(objects, usedObjects + Math.min(usedObjects, 256) + 4));
    }
}
