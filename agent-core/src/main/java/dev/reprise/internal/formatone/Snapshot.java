package dev.reprise.internal.formatone;

import org.jspecify.annotations.Nullable;

/** An image, and the objects that held it in one instance. Only that instance can be restored to it. */
public final class Snapshot {
    long[] words;
    final @Nullable Object[] references;

    /** Which of its instance's walks gave the references, so that unchanged ones are not copied again. */
    long walk = -1;

    public Snapshot(Layout layout) {
        words = new long[layout.words()];
        references = new Object[layout.nodes.size()];
    }

    /** The image itself, not a copy. After {@link #takeFrom} it may be another array. */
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

    /**
     * As {@link #copyFrom}, but it may leave the other with an older image of the same shape, which saves a copy. The next
     * capture overwrites every word in which the two can differ.
     */
    public void takeFrom(Snapshot other) {
        if (walk == other.walk) {
            long[] older = words;
            words = other.words;
            other.words = older;
        } else {
            copyFrom(other);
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
