package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Type;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One handle that reads a law's plain outputs and its first objects, at the places where commissioning left them. A call for each
 * object costs more than its fields do. Immutable.
 */
final class FixedShapeReader {
    static final FixedShapeReader NONE = new FixedShapeReader(null, new Records(0), record -> ConstantShape.INSTANCE);

    private final @Nullable SignalFields head;
    private final Transfer read;
    private final List<Place> places = new ArrayList<>();

    private record Place(int record, int start, long type) {}

    /** @param shapes the shape of each of the records */
    FixedShapeReader(@Nullable SignalFields head, Records records, IntFunction<Shape> shapes) {
        this.head = head;
        List<MethodHandle> reads = new ArrayList<>();
        int fields = 0;
        if (head != null) {
            add(reads, head.reader(), 0, 0);
            fields = head.fields();
        }
        for (int record = 0; record < records.count() && fields < Transfer.MOST_FIELDS; record++) {
            // The rest are read one by one.
            if (shapes.apply(record) instanceof PlainShape shape
                    && shape.type.form == Type.Form.FIELDS
                    && fields + shape.fields.all.size() <= Transfer.MOST_FIELDS) {
                fields += Math.max(1, shape.fields.all.size());
                places.add(new Place(record, records.start(record), shape.type.id));
                add(reads, shape.fields.refresh, places.size(), records.start(record) + 1);
            }
        }
        read = new Transfer(reads);
    }

    private static void add(List<MethodHandle> reads, Transfer reader, int place, int firstWord) {
        reader.pieces().forEach(piece -> reads.add(Handles.onElement(piece, place, firstWord)));
    }

    /** How many objects it reads. */
    int size() {
        return places.size();
    }

    /** The record of one of them. */
    int record(int place) {
        return places.get(place).record();
    }

    /** Whether an image has each of them at its place. */
    boolean fits(Records records) {
        for (int i = 0; i < places.size(); i++) {
            Place place = places.get(i);
            if (place.record() >= records.count()
                    || records.start(place.record()) != place.start()
                    || records.type(place.record()).id != place.type()) {
                return false;
            }
        }
        return true;
    }

    /** @param objects the law, and then each of them */
    void read(@Nullable Object[] objects, long[] words, @Nullable Object[] expected) {
        read.run(objects, words, 0, expected);
    }

    int headWords() {
        return head == null ? 0 : head.words();
    }

    /** Reads the plain outputs alone. */
    void readHead(Object law, long[] words) {
        if (head != null) {
            head.read(law, words, 0);
        }
    }
}
