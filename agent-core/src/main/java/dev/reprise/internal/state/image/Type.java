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

    public Type(String name, Form form, List<Signal> primitives, List<String> references) {
        this.name = name;
        this.form = form;
        this.primitives = List.copyOf(primitives);
        this.references = List.copyOf(references);
        fixedWords = 1 + primitives.size() + references.size();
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
        return form != Form.FIELDS && form != Form.VALUE && form != Form.CLOSED;
    }

    public int columns() {
        return form == Form.ENTRIES ? 2 : 1;
    }

    /** The words that a tail of this many rows takes after its head. */
    public long tailWords(int rows) {
        return form == Form.TEXT ? (rows + 3L) / 4 : (long) rows * columns();
    }

    @Override
    public String toString() {
        return name;
    }
}
