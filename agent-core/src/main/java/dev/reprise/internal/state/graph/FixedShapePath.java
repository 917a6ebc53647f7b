package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Records;
import org.jspecify.annotations.Nullable;

/**
 * The fast path of a capture. While no reference changes, every object keeps its place in the image, so its primitives are just
 * read again into their words.
 */
final class FixedShapePath {
    private final HandleTable handleTable;
    private final FixedShapeReader fixedReader;
    /** The object that each reference's word stands for. The first is cleared when one differs. */
    private @Nullable Object[] expected;
    /** The root, and the objects that the sweep reads; and whether they lie where it expects them. */
    private final @Nullable Object[] fixedObjects;

    private boolean readsFixed;
    private HandleEntry[] others;
    private int[] places;
    private int count;
    private final Records records;

    FixedShapePath(HandleTable handleTable, FixedShapeReader fixedReader, SizeHint room) {
        this.handleTable = handleTable;
        this.fixedReader = fixedReader;
        expected = new Object[room.words()];
        fixedObjects = new Object[1 + fixedReader.size()];
        others = new HandleEntry[room.objects()];
        places = new int[room.objects()];
        records = new Records(room.objects());
    }

    boolean armed() {
        return expected[Words.UNCHANGED] != null;
    }

    void disarm() {
        expected[Words.UNCHANGED] = null;
    }

    /** Reads the primitives again. False if a reference has changed, and the words then mean nothing. */
    boolean refresh(long[] words) {
        @Nullable Object[] references = expected;
        if (readsFixed) {
            fixedReader.read(fixedObjects, words, references);
        } else {
            fixedReader.readHead(requireNonNull(fixedObjects[0]), words);
        }
        for (int i = 0; i < count; i++) {
            others[i].shape.refresh(others[i], words, places[i], references);
        }
        return references[Words.UNCHANGED] != null;
    }

    /** Takes the places from a walk in which every shape could refresh. */
    void arm(Snapshot snapshot) {
        records.read(snapshot.image);
        expected = expected.length < snapshot.image.length ? new Object[2 * snapshot.image.length] : expected;
        others = others.length < snapshot.count ? new HandleEntry[2 * snapshot.count] : others;
        places = places.length < snapshot.count ? new int[others.length] : places;
        readsFixed = fixedReader.fits(records);
        fixedObjects[0] = handleTable.members[snapshot.handles[0]].object;
        count = 0;
        for (int record = 0, place = 0; record < snapshot.count; record++) {
            HandleEntry member = handleTable.members[snapshot.handles[record]];
            for (int i = 0; i < records.references(record); i++) {
                int target = records.target(record, i);
                expected[records.referenceWord(record, i)] =
                        target < 0 ? null : handleTable.members[snapshot.handles[target]].object;
            }
            if (readsFixed && place < fixedReader.size() && fixedReader.record(place) == record) {
                fixedObjects[++place] = member.object;
            } else if (!member.shape.frozen() || member.shape instanceof PlainShape) {
                others[count] = member;
                places[count++] = records.start(record) + 1;
            }
        }
        expected[Words.UNCHANGED] = this;
    }
}
