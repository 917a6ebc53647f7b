package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Checksums;
import java.util.Arrays;
import java.util.Objects;

/** Copies some fields of an image's root, with all that they lead to, into an image of their own. One thread at a time. */
public final class Excerpt {
    private final Type root;
    private final int[] references;
    private final Records records;
    /** For each record of the excerpt its record in the source; and for each of the source its number in the excerpt, if the first bears that out. */
    private int[] sources;

    private int[] numbers;
    private int count;
    private boolean walked;

    // An excerpt is made once, so no vote covers what it rests on.
    private final Checksums referenceSums = new Checksums();
    private final Checksums sourceSums = new Checksums();

    /** @param references which of the source root's references become those of {@code root} */
    public Excerpt(Type root, int[] references, int capacity) {
        this.root = root;
        this.references = references.clone();
        referenceSums.take(references, references.length);
        records = new Records(capacity);
        sources = new int[capacity + 1];
        numbers = new int[capacity + 1];
    }

    /** @param source a whole image; or {@link Changes}, which have the excerpt ready */
    public void copy(Image source, Image into) {
        walked = Changes.areIn(source);
        if (walked) {
            int from = Objects.checkIndex(Changes.endOfEntries(source), source.length);
            into.clear();
            into.extend(source.length - from);
            System.arraycopy(source.words, from, into.words, 0, into.length);
            into.referToAllOf(source);
            return;
        }
        // The fields' objects mostly come early, and then the rest of a large state need not be looked at.
        records.open(source);
        records.reach(source, 1);
        referenceSums.mend(references);
        sources[0] = 0;
        count = 1;
        into.clear();
        int at = into.extend(root.fixedWords);
        into.words[at] = root.id;
        for (int i = 0; i < references.length; i++) {
            into.words[at + 1 + i] = number(source, records.referenceWord(0, references[i]));
        }
        for (int next = 1; next < count; next++) {
            copy(source, sources[next], into);
        }
        sourceSums.take(sources, count);
    }

    /** Whether the last source had the excerpt ready, so that nothing is known here of its records. */
    public boolean wasReady() {
        return walked;
    }

    /** Puts right a flipped bit in what {@link #source} gives. */
    public void mend() {
        sourceSums.mend(sources);
    }

    /** The number of records in the last excerpt. */
    public int count() {
        return count;
    }

    /** Which record of the source one of them was. */
    public int source(int record) {
        return sources[record];
    }

    private void copy(Image source, int record, Image into) {
        int start = records.start(record);
        int shift = into.extend(records.end(record) - start) - start;
        System.arraycopy(source.words, start, into.words, start + shift, records.end(record) - start);
        for (int i = 0; i < records.references(record); i++) {
            int word = records.referenceWord(record, i);
            into.words[word + shift] = number(source, word);
        }
        for (int i = 0;
                records.type(record).equals(Type.CONSTANT)
                        && i < source.constants().size();
                i++) {
            if (source.constants().get(i).id == source.words[start + 1]) {
                into.refersTo(source.constants().get(i));
            }
        }
    }

    /** The excerpt's number for the reference in a word of the source. */
    private int number(Image source, int word) {
        records.reach(source, source.words[word]);
        if (numbers.length <= records.count()) {
            numbers = Arrays.copyOf(numbers, 2 * records.count());
            sources = Arrays.copyOf(sources, numbers.length);
        }
        int record = records.targetAt(word);
        if (record >= 0
                && !(numbers[record] > 1 && numbers[record] <= count && sources[numbers[record] - 1] == record)) {
            sources[count++] = record;
            numbers[record] = count;
        }
        return record < 0 ? 0 : numbers[record];
    }
}
