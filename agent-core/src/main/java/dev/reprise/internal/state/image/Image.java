package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Seal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An object graph as words: first a head of plain signals, and then one record for each object, breadth first from the root.
 * Equal graphs give equal words. With its {@link Dictionary}, another process can load it. A run may leave only its {@link Changes} in one. One thread at a time.
 */
public final class Image {
    public final Dictionary dictionary;
    /** The number of words before the first record. */
    public final int head;

    /** It may be longer than {@link #length}, and growing or swapping replaces it. */
    public long[] words;

    public int length;
    /** Whether any of its tails is {@link Tail#UNORDERED}. */
    public boolean unordered;

    /** The constants that it refers to, once for each reference, which a dictionary alone does not keep. */
    private final List<Constant> constants = new ArrayList<>(4);

    /** Whether there are any. Each job asks several times, and the list is one more object to fetch. */
    private boolean anyConstants;

    /** The seal that the words had when they were last known to be right. A copy takes it along. */
    public long sealed;

    public Image(Dictionary dictionary, int head, int capacity) {
        this.dictionary = dictionary;
        this.head = head;
        words = new long[Math.max(head, capacity)];
    }

    /** Around words that were stored. */
    public static Image of(Dictionary dictionary, int head, long[] words) {
        Image image = new Image(dictionary, head, 0);
        image.words = words;
        image.length = words.length;
        return image;
    }

    /** The same, with all that a capture would have noted, and sealed. Its types and constants must be in the dictionary. */
    public static Image restored(Dictionary dictionary, int head, long[] words) {
        Image image = of(dictionary, head, words);
        Records records = Records.of(image);
        image.unordered = records.unordered();
        for (int record = 0; record < records.count(); record++) {
            Constant constant = records.type(record).equals(Type.CONSTANT)
                    ? dictionary.constant(words[records.start(record) + 1])
                    : null;
            if (constant != null) {
                image.refersTo(constant);
            }
        }
        image.applySeal();
        return image;
    }

    public void clear() {
        length = head;
        unordered = false;
        if (anyConstants) {
            constants.clear();
            anyConstants = false;
        }
    }

    /** Adds room for words at the end, and returns where it starts. */
    public int extend(int count) {
        if (length + count > words.length) {
            words = Arrays.copyOf(words, length + count + (length >> 1) + 16);
        }
        length += count;
        return length - count;
    }

    public void refersTo(Constant constant) {
        constants.add(constant);
        anyConstants = true;
    }

    public List<Constant> constants() {
        return constants;
    }

    public void copyFrom(Image other) {
        length = 0;
        extend(other.length);
        System.arraycopy(other.words, 0, words, 0, length);
        copyNotesFrom(other);
    }

    /** Adds the words of an image that has no head. */
    public void append(Image other) {
        int at = extend(other.length);
        System.arraycopy(other.words, 0, words, at, other.length);
        referToAllOf(other);
    }

    void referToAllOf(Image other) {
        unordered |= other.unordered;
        for (int i = 0; other.anyConstants && i < other.constants.size(); i++) {
            refersTo(other.constants.get(i));
        }
    }

    public Image copy() {
        Image copy = new Image(dictionary, head, length);
        copy.copyFrom(this);
        return copy;
    }

    public long[] toArray() {
        return Arrays.copyOf(words, length);
    }

    public long seal() {
        return Seal.of(words, length);
    }

    /** Takes the words for right from now on. */
    public void applySeal() {
        sealed = seal();
    }

    /** Whether the words are still those that were sealed. */
    public boolean isSound() {
        return seal() == sealed;
    }

    public boolean sameAs(Image other) {
        return Arrays.equals(words, 0, length, other.words, 0, other.length);
    }

    /** The first word that differs, or -1. */
    public int difference(Image other) {
        return Arrays.mismatch(words, 0, length, other.words, 0, other.length);
    }

    private void copyNotesFrom(Image other) {
        unordered = other.unordered;
        sealed = other.sealed;
        if ((anyConstants || other.anyConstants) && !constants.equals(other.constants)) {
            anyConstants = other.anyConstants;
            constants.clear();
            for (int i = 0; i < other.constants.size(); i++) {
                constants.add(other.constants.get(i));
            }
        }
    }
}
