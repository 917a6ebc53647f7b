package dev.reprise.internal.state.image;

import dev.reprise.internal.base.hash.Hashes;
import java.util.List;

/**
 * How the objects of one class lie in an image. Immutable.
 *
 * <pre>| the type's id | each primitive | each reference | a {@link Tail}, if the form has one |</pre>
 *
 * A reference is the number of its object's record, from 1, or 0 for null.
 */
public final class Type {
    /** Stands for an object that is part of a {@link Constant}: the constant's id, and which of its members. */
    public static final Type CONSTANT = new Type(
            "constant", Form.VALUE, List.of(Signal.of("", Kind.HASH), Signal.of("member", Kind.HASH)), List.of());

    /** What follows an object's fields. Journals store the ordinal. */
    public enum Form {
        FIELDS,
        /** Nothing; and the object's identity is no state, so each reference to it has a record of its own. */
        VALUE,
        /** As {@link #VALUE}, with characters, four to a word. */
        TEXT,
        /** One column. */
        ELEMENTS,
        /** Two columns: keys and values. */
        ENTRIES,
        /** One column, which a {@code SavedState} wrote. */
        SAVED,
        /** Nothing, since the object cannot be read. */
        CLOSED
    }

    /** A hash of all the rest, so a class whose fields have changed is another type. */
    public final long id;

    public final String name;
    public final Form form;
    public final List<Signal> primitives;
    public final List<String> references;
    /** The words before the tail, the id included. */
    public final int fixedWords;

    /** The word of its first field that is a reference, counted from the id. */
    public final int firstReference;

    private final boolean tailed;

    public Type(String name, Form form, List<Signal> primitives, List<String> references) {
        this.name = name;
        this.form = form;
        this.primitives = List.copyOf(primitives);
        this.references = List.copyOf(references);
        firstReference = 1 + primitives.size();
        tailed = form != Form.FIELDS && form != Form.VALUE && form != Form.CLOSED;
        fixedWords = firstReference + references.size();
        long hash = Hashes.combine(Hashes.of(name), form.ordinal());
        for (Signal primitive : primitives) {
            hash = Hashes.combine(
                    Hashes.combine(hash, Hashes.of(primitive.name())),
                    primitive.kind().ordinal());
            hash = Hashes.combine(hash, Hashes.of(String.join(" ", primitive.labels())));
        }
        id = Hashes.combine(hash, Hashes.of(String.join(" ", references)));
    }

    public boolean isValue() {
        return form == Form.VALUE || form == Form.TEXT;
    }

    public boolean hasTail() {
        return tailed;
    }

    public int columns() {
        return form == Form.ENTRIES ? 2 : 1;
    }

    /** The words that a tail of this many rows takes after its head. */
    public long tailWords(int rows) {
        return form == Form.TEXT ? (rows + 3L) / 4 : (long) rows * columns();
    }

    /** The {@link Tail} of a record of this type, or one of no rows. */
    public long tailOf(long[] words, int start) {
        return hasTail() ? words[start + fixedWords] : 0;
    }

    /** The words of a record that has this tail. */
    public int length(long tail) {
        return hasTail() ? fixedWords + 1 + (int) tailWords(Tail.rows(tail)) : fixedWords;
    }

    /** The first word of a record, from this one on, that is a reference. It may lie past the record's end. */
    public int nextReference(long tail, int from) {
        int field = Math.max(from, firstReference);
        if (field < fixedWords || !tailed) {
            return field;
        }
        int cell = Math.max(from, fixedWords + 1);
        boolean first = Tail.holdsReferences(tail, 0);
        boolean second = form == Form.ENTRIES ? Tail.holdsReferences(tail, 1) : first;
        if (!(first || second)) {
            return Integer.MAX_VALUE;
        }
        return (((cell - fixedWords) & 1) != 0 ? first : second) ? cell : cell + 1;
    }

    @Override
    public String toString() {
        return name;
    }
}
