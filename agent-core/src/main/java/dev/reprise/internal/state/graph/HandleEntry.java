package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** One object that a {@link HandleTable} knows. Entries are reused. */
final class HandleEntry {
    final int handle;

    @Nullable
    Object object;

    Shape shape = ConstantShape.INSTANCE;
    /** What its shape has found out about it once, and would rather not find out again. */
    @Nullable
    Object memo;

    boolean hasIdentity;

    /** Where the search for it in the index starts. */
    int hash;
    /** The last walk that met it, its number there, and the last walk that met it twice. */
    long walk;

    int number;
    long aliasedIn;
    /** For an object of a {@link Table}, which is then its memo: its record there. */
    int place;

    /** The last number that it had in a store. */
    int stored;

    /** The member that was met after it the last time, and so probably will be again. */
    HandleEntry successor = this;

    HandleEntry(int handle) {
        this.handle = handle;
    }

    /** A copy of what is known of its object, which no handle table has. */
    HandleEntry note() {
        HandleEntry copy = new HandleEntry(0);
        copy.object = object;
        copy.shape = shape;
        copy.memo = memo;
        copy.place = place;
        return copy;
    }

    Object object() {
        return requireNonNull(object);
    }
}
