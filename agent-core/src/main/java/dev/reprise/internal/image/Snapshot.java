package dev.reprise.internal.image;

import org.jspecify.annotations.Nullable;

/** An image, and the objects that held it in one instance. Only that instance can be restored to it. */
public final class Snapshot {
    final long[] words;
    final @Nullable Object[] references;

    /** Which of its instance's walks gave the references, so that unchanged ones are not copied again. */
    long walk = -1;

    public Snapshot(Layout layout) {
        words = new long[layout.words()];
        references = new Object[layout.nodes.size()];
    }

    /** The image itself, not a copy. */
    public long[] words() {
        return words;
    }

    public void copyFrom(Snapshot other) {
        System.arraycopy(other.words, 0, words, 0, words.length);
        if (walk != other.walk) {
            System.arraycopy(other.references, 0, references, 0, references.length);
            walk = other.walk;
        }
    }

    /** As {@link #copyFrom}, where the two may be of different instances. */
    public void copyFromAny(Snapshot other) {
        walk = -1;
        copyFrom(other);
    }

    /** The number of places that {@link #value} takes. */
    public int places() {
        return references.length;
    }

    /** The object at one place, for the journal to keep the text of values that the image holds only as hashes. */
    public @Nullable Object value(int place) {
        return references[place];
    }
}
