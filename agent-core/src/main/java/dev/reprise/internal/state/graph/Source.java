package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Tail;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One record of an image that is being loaded or checked, and the objects that have been chosen for the others. */
@SuppressWarnings("ReferenceEquality")
final class Source {
    /** How many empty slots the collections that one load makes may have in all: 32 MiB of references. */
    static final int MOST_SPARE_SLOTS = 1 << 23;

    /** A table that has just grown has fewer than this many slots for each row, at the usual load factor. */
    private static final int SLOTS_PER_ROW = 4;

    final Catalog catalog;
    final Records records;
    /** By number, so the first is null. */
    @Nullable
    Object[] chosen;

    int record;
    Shape shape = ConstantShape.INSTANCE;
    /** Whether collections must be made anew, so that their order does not rest on their history. */
    boolean afresh;

    /** Whether an object whose fields are all final is replaced, and not written over, since others may hold it. */
    boolean sparesImmutables;

    /** What this load has left of {@link #MOST_SPARE_SLOTS}. */
    long spareSlots;

    private final Function<Object, @Nullable HandleEntry> known;
    private final Comparison comparison = new Comparison(new Object[0]);
    private final Probe probe;

    /** @param known what has been found out about an object before */
    Source(Catalog catalog, Function<Object, @Nullable HandleEntry> known, Records records, SizeHint room) {
        this.catalog = catalog;
        this.known = known;
        this.records = records;
        chosen = new Object[room.objects() + 1];
        probe = new Probe(new Image(catalog.dictionary, 0, Math.min(room.words(), 1024)));
    }

    Source at(int index, Shape its) {
        record = index;
        shape = its;
        return this;
    }

    void choose(int index, @Nullable Object object) {
        if (chosen[index + 1] != object) {
            chosen[index + 1] = object;
        }
    }

    long[] words() {
        return records.words();
    }

    /** The word after the record's type. */
    int first() {
        return records.start(record) + 1;
    }

    long primitive(int index) {
        return words()[first() + index];
    }

    @Nullable
    Object reference(int index) {
        return chosen[records.target(record, index) + 1];
    }

    int rows() {
        return Tail.rows(records.tail(record));
    }

    /** Whether this record's collection may take so many slots of 4 bytes. A capacity is one word, so the image's size does not bound it. */
    boolean reserve(int capacity) {
        long spare = Math.max(0, capacity - (long) SLOTS_PER_ROW * rows());
        boolean granted = spare <= spareSlots;
        spareSlots -= granted ? spare : 0;
        return granted;
    }

    int firstCell() {
        return records.firstCell(record);
    }

    /** The object for one cell of the tail. A box is made anew. */
    @Nullable
    Object cell(int row, int column) {
        Kind kind = Tail.kind(records.tail(record), column);
        long word = words()[firstCell() + row * records.type(record).columns() + column];
        return kind == Kind.SHAPE ? chosen[(int) word] : kind.box(word);
    }

    String text() {
        return records.text(record);
    }

    /** What is remembered of an object, or a blank that is not kept. */
    HandleEntry memberFor(Object object) {
        HandleEntry member = known.apply(object);
        if (member == null || member.shape != shape) {
            member = probe.stranger;
            member.memo = member.object == object ? member.memo : null;
            member.object = object;
        }
        return member;
    }

    /** Whether an object has exactly this record, with the chosen objects in it. */
    boolean isHeldBy(Object object) {
        return read(object) && !probe.deferred && isSame();
    }

    /** The same for an object that is these fields. */
    boolean isHeldBy(Object object, Fields fields) {
        if (comparison.objects != chosen) {
            comparison.objects = chosen;
        }
        return comparison.areHeld(fields, object, words(), first());
    }

    /** As {@link #isHeldBy}, but true of a table whose order only a whole walk can give. */
    boolean mayBeHeldBy(Object object) {
        return read(object) && (probe.deferred || isSame());
    }

    /** For a shape to ask about an object without adding its record. */
    Reader readerFor(Object object) {
        probe.member = memberFor(object);
        return probe;
    }

    private boolean isSame() {
        return Arrays.equals(
                probe.image.words, 0, probe.image.length, words(), records.start(record), records.end(record));
    }

    private boolean read(Object object) {
        probe.image.clear();
        probe.limit = records.end(record) - records.start(record);
        probe.asked = 0;
        probe.deferred = false;
        try {
            shape.read(object, readerFor(object));
            return true;
        } catch (Reader.Full e) {
            return false;
        }
    }

    /** Gives a reference the number that the record has for it, if that is the right object. */
    private final class Probe extends Reader {
        final HandleEntry stranger = new HandleEntry(0);
        HandleEntry member = stranger;
        int asked;
        boolean deferred;

        Probe(Image image) {
            super(image, 0);
        }

        @Override
        long number(@Nullable Object object) {
            int target = asked < records.references(record) ? records.target(record, asked) : -1;
            asked++;
            return chosen[target + 1] == object ? target + 1 : -1;
        }

        @Override
        HandleEntry member() {
            return member;
        }

        @Override
        int mark() {
            return asked;
        }

        @Override
        void rewind(int mark) {
            asked = mark;
        }

        @Override
        void defer(Consumer<Walk> rest) {
            deferred = true;
        }
    }
}
