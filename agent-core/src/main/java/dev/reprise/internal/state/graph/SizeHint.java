package dev.reprise.internal.state.graph;

/** How large the images of a graph usually are. Buffers start at this size, so that a job need not make them grow. */
public record SizeHint(int words, int objects) {
    public static final SizeHint SMALL = new SizeHint(32, 8);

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
