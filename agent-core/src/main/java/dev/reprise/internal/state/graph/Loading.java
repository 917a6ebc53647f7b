package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Image;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways to give a graph an image. Each may run the law's own comparators, hash codes and {@code SavedState}, and passes on what
 * those throw, or {@link Unloadable}. None reads the graph back: {@link #holds} does.
 */
@SuppressWarnings("ReferenceEquality")
public final class Loading {

    private final Graph graph;
    private final HandleTable handleTable;
    private final Loader loader;
    private final Matching matching;
    /** For each handle of another instance, its record in that one's verified image, from 1. */
    private int[] recordsThere;

    Loading(Graph graph, SizeHint room) {
        this.graph = graph;
        handleTable = graph.handleTable;
        loader = new Loader(graph.catalog, handleTable::find, graph.tables(), room);
        matching = new Matching(room.objects());
        recordsThere = new int[handleTable.members.length];
    }

    /** From now on, loads replace an object whose fields are all final, and never write over it. */
    void spareImmutables() {
        loader.spareImmutables();
    }

    /** Captures afresh, and tells whether that gave this image. */
    public boolean holds(Image image) {
        return graph.capture() && graph.image().sameAs(image);
    }

    /**
     * Puts back the graph's own objects, and then their values.
     *
     * @param afresh whether to make hash tables anew, so that their order rests on the image alone
     */
    public void restore(Snapshot snapshot, boolean afresh) {
        snapshot.mend();
        loader.open(snapshot.image, afresh);
        if (loader.records.count() != snapshot.count) {
            throw Unloadable.malformed();
        }
        for (int record = 0; record < snapshot.count; record++) {
            loader.suggest(record, handleTable.members[snapshot.handles[record]].object);
        }
        loader.load(graph.rootShape);
    }

    /**
     * Gives the graph an image that any instance produced, in any process.
     *
     * @param own a snapshot whose objects may be written over: each must be one that a constructor or a load made
     *
     */
    public void load(Image image, Snapshot own) {
        open(image, own);
        matching.spread(loader.records, handleTable, own, Loading::isWritable);
        suggestPartners(own);

        loader.load(graph.rootShape);
    }

    /**
     * Gives the graph what a peer has made of the state that both held. Each object that the peer kept has its counterpart here, so
     * none is mistaken for another.
     *
     * @param own this graph's snapshot of that state, and {@code peerBefore} the peer's
     */
    public void follow(Graph peer, Snapshot peerBefore, Snapshot own) {
        Snapshot after = peer.current();
        after.mend();
        peerBefore.mend();
        open(after.image, own);
        int handles = peer.handleTable.members.length;
        recordsThere = recordsThere.length < handles ? new int[handles] : recordsThere;
        Arrays.fill(recordsThere, 0);
        for (int record = 0; record < Math.min(peerBefore.count, own.count); record++) {
            recordsThere[peerBefore.handles[record]] = record + 1;
        }
        for (int record = 0; record < after.count; record++) {
            if (recordsThere[after.handles[record]] > 0) {
                matching.pair(record, recordsThere[after.handles[record]] - 1);
            }
        }
        if (own.count < matching.ownCount()) {
            throw Unloadable.malformed();
        }
        matching.spread(loader.records, handleTable, own, Loading::isIrreplaceable);
        suggestPartners(own);
        for (int record = 0; record < after.count; record++) {
            HandleEntry theirs = peer.handleTable.members[after.handles[record]];
            // A value is anyone's; and an object that both have met is one that neither made.
            if (theirs.shape.type.isValue()
                    || (matching.partner(record) < 0 && handleTable.find(theirs.object()) != null)) {
                loader.suggest(record, theirs.object);
            }
        }
        loader.load(graph.rootShape);
    }

    /**
     * Writes an image of signals into the fields of the root.
     *
     * @param held the objects of the last such image, which become those of this one
     * @param origins for each record, its place among those, or -1 for a new object; null to write over each that fits
     */
    void write(Image signals, Shape fields, List<@Nullable Object> held, int @Nullable [] origins) {
        graph.tables().beginInputs();
        graph.overwritten.clear();
        loader.open(signals, false);
        loader.suggest(0, graph.root);
        for (int record = 1; record < loader.records.count(); record++) {
            int origin = origins == null ? record : origins[record];
            Object object = origin > 0 && origin < held.size() ? held.get(origin) : null;
            Shape shape = object == null ? null : graph.catalog.shapeOf(object.getClass());
            boolean usable = object != null
                    && shape != null
                    && shape.type.name.equals(loader.records.type(record).name)
                    && !graph.isConstant(object);
            loader.suggest(record, usable ? object : null);
            if (usable && requireNonNull(shape).immutable() && !shape.frozen()) {
                graph.overwritten.add(requireNonNull(object));
            }
        }
        loader.load(fields);
        held.clear();
        held.add(null);
        for (int record = 1; record < loader.records.count(); record++) {
            held.add(loader.chosen(record));
        }
    }

    private void open(Image image, Snapshot own) {
        // A table that has become state makes an image larger than any that this graph has had.
        graph.limit(image.length > graph.limit() ? (long) graph.limit() + image.length : graph.limit());
        own.mend();
        loader.open(image, false);
        matching.open(loader.records, own.image);
    }

    private void suggestPartners(Snapshot own) {
        for (int record = 0; record < loader.records.count(); record++) {
            int partner = matching.partner(record);
            loader.suggest(record, partner < 0 ? null : handleTable.members[own.handles[partner]].object);
        }
    }

    private static boolean isWritable(Shape shape) {
        return shape != ConstantShape.INSTANCE;
    }

    private static boolean isIrreplaceable(Shape shape) {
        return shape instanceof PlainShape plain && plain.hasHiddenParts();
    }
}
