package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** How the objects of one class become records, and how records become such objects. Any thread: scratch is the caller's. */
abstract class Shape {
    /** When a load can deal with an object. */
    enum Stage {
        /** As soon as the objects that it {@linkplain #needs needs} exist. */
        PLAIN,
        /** It hashes or compares its members, so it is filled after them. */
        KEYED,
        /** Making it looks inside other objects, so it is made once they are filled. */
        LATE
    }

    final Type type;

    /** Whether any object of it has been part of a constant, so that the next might be. */
    volatile boolean isInConstants;

    Shape(Type type) {
        this.type = type;
    }

    /** Adds the object's record. It must ask for the numbers of its references in the order of their words. */
    abstract void read(Object object, Reader out);

    /** A new object for a record, or null if none can be made. Unless it is {@link #frozen}, it is written afterwards. */
    abstract @Nullable Object create(Source in);

    /** Gives an object that {@link #fits} the contents of a record. */
    void write(Object object, Source in) {}

    /** Whether an object cannot be written, so that other contents take a new one. */
    boolean frozen() {
        return false;
    }

    /** Whether nothing that an object holds directly can change, short of reflection. */
    boolean immutable() {
        return frozen();
    }

    /** Whether an object that is there already can serve for a record. */
    boolean fits(Object object, Source in) {
        return !frozen() || in.isHeldBy(object);
    }

    /** Whether one of a record's references must have its object before this one's can be chosen. */
    boolean needs(int reference) {
        return frozen();
    }

    Stage stage() {
        return Stage.PLAIN;
    }

    /** Whether it is state that two references lead to this one object. */
    boolean hasIdentity(Object object) {
        return !type.isValue();
    }

    /** Whether a reference keeps its object for as long as its owner lives, as a rule. */
    boolean isSteady(int reference) {
        return true;
    }

    /**
     * Whether an object is sure to have a record still, with the bound objects in it. False only means that it must be read to tell.
     *
     * @param at the word after the type's
     */
    boolean holds(Object object, long[] words, int at, Comparison bound) {
        return false;
    }

    /** Whether its order may rest on hashes, and so on more than an image has. */
    boolean hashes() {
        return false;
    }

    /** The field that holds a reference, if one does. */
    @Nullable
    Field field(int reference) {
        return null;
    }

    /** If a walk could not read an object: why, as words that go on from its class's name. */
    String obstacle() {
        return "which cannot be read";
    }
}
