package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a {@link Shape} puts an object's record, and learns the numbers of the objects that it refers to. */
abstract class Reader {
    /** A record does not fit. It is made once, since the law's thread must not allocate. */
    static final class Full extends RuntimeException {
        private static final long serialVersionUID = 1L;

        @SuppressWarnings("StaticAssignmentOfThrowable")
        static final Full INSTANCE = new Full();

        private Full() {
            super(null, null, false, false);
        }
    }

    final Image image;
    final Rows rows = new Rows(this);
    /** The most words that the image may have. */
    int limit;
    /** How many words were asked for when it was {@link Full}. */
    long wanted;

    /** Whether each {@code SavedState} is to count as it was last saved, perhaps on another core, so that none of the law's code runs. */
    boolean asSavedLast;

    private @Nullable HashTables hashTables;

    Reader(Image image, int limit) {
        this.image = image;
        this.limit = limit;
    }

    /** The word for a reference. */
    abstract long number(@Nullable Object object);

    /** The same, for a field that the user has named constant. */
    long numberOfConstant(@Nullable Object object) {
        return number(object);
    }

    /** The object that is being read. */
    abstract HandleEntry member();

    /** A point to which {@link #rewind} takes back the numbers given. */
    abstract int mark();

    abstract void rewind(int mark);

    /** Fills in words of the present record once all else has been numbered. */
    abstract void defer(Consumer<Walk> rest);

    /** The present object cannot be read. */
    void closed() {}

    /** The present object is a view whose owner is not known. */
    void ownerWanted() {}

    /** Starts a record, and returns the word after its type's. */
    final int open(Type type) {
        int at = reserve(type.fixedWords);
        image.words[at] = type.id;
        return at + 1;
    }

    /** Starts a tail that takes so many words after its head, and returns the first of them. */
    final int openTail(long tail, long words) {
        int at = reserve(1 + words);
        image.words[at] = tail;
        image.unordered |= Tail.isUnordered(tail);
        return at + 1;
    }

    final HashTables hashTables() {
        if (hashTables == null) {
            hashTables = HashTables.create();
        }
        return hashTables;
    }

    private int reserve(long count) {
        if (image.length + count > limit) {
            wanted = count;
            throw Full.INSTANCE;
        }
        return image.extend((int) count);
    }
}
