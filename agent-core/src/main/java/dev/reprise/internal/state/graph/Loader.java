package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives objects the contents of an image. The caller suggests an object for each record; those that fit are kept, and only the rest
 * are made. Undo suggests the very objects that held the image, and so makes none. It has no recursion.
 */
@SuppressWarnings("ReferenceEquality")
final class Loader {
    private static final byte WAITING = 0;
    private static final byte OPEN = 1;
    private static final byte SETTLED = 2;
    private static final byte MISSING = 3;

    final Records records;
    private final Source in;
    private final Tables tables;
    private Shape[] shapes;
    private byte[] states;
    /** Pairs of a record and the next of its references to look at. */
    private int[] stack;

    private final BitSet untouched = new BitSet(0);
    private boolean anyLate;
    private boolean anyKeyed;

    Loader(Catalog catalog, Function<Object, @Nullable HandleEntry> known, Tables tables, SizeHint room) {
        this.tables = tables;
        records = new Records(room.objects());
        in = new Source(catalog, known, records, room);
        shapes = new Shape[room.objects()];
        states = new byte[room.objects()];
        stack = new int[2 * room.objects()];
    }

    /**
     * Starts on an image. The caller must then suggest something, if only null, for each record.
     *
     * @throws Unloadable if it is malformed
     */
    void open(Image image, boolean afresh) {
        if (!records.read(image)) {
            throw Unloadable.malformed();
        }
        if (shapes.length < records.count()) {
            shapes = new Shape[2 * records.count()];
            states = new byte[shapes.length];
            stack = new int[2 * shapes.length];
            in.chosen = new Object[shapes.length + 1];
        }
        in.afresh = afresh;
        in.spareSlots = Source.MOST_SPARE_SLOTS;
        untouched.clear();
    }

    void spareImmutables() {
        in.sparesImmutables = true;
    }

    void suggest(int record, @Nullable Object object) {
        in.choose(record, object);
    }

    /** Takes this object for a record, and leaves its contents as they are. */
    void leave(int record, @Nullable Object object) {
        suggest(record, object);
        untouched.set(record);
    }

    @Nullable
    Object chosen(int record) {
        return in.chosen[record + 1];
    }

    /**
     * @param root the first record's shape, if its type alone does not give it
     *
     * @throws Unloadable if an object cannot be made; or whatever a collection, a comparator or a {@code SavedState} throws
     */
    void load(@Nullable Shape root) {
        anyLate = false;
        anyKeyed = false;
        for (int record = 0; record < records.count(); record++) {
            Shape shape = record == 0 && root != null ? Catalog.requireSame(root, records.type(0)) : shapeOf(record);
            if (shapes[record] != shape) {
                shapes[record] = shape;
            }
            Shape.Stage stage = shape.stage();
            anyLate |= stage == Shape.Stage.LATE;
            anyKeyed |= stage == Shape.Stage.KEYED;
            if (shape == ConstantShape.INSTANCE && !untouched.get(record)) {
                in.at(record, shape);
                in.choose(record, tables.resolve(in.primitive(0), in.primitive(1)));
            }
        }
        if (anyLate) {
            round(true);
        }
        round(false);
    }

    private Shape shapeOf(int record) {
        if (untouched.get(record)) {
            return ConstantShape.INSTANCE;
        }
        return record > 1 && records.type(record) == records.type(record - 1) && !untouched.get(record - 1)
                ? shapes[record - 1]
                : in.catalog.shapeOf(records.type(record));
    }

    /** @param early whether the objects of the last stage are still to come, so that some things cannot be filled yet */
    private void round(boolean early) {
        Arrays.fill(states, 0, records.count(), WAITING);
        for (int record = records.count() - 1; record >= 0; record--) {
            if (states[record] == WAITING) {
                settleFrom(record, early);
            }
        }
        fill(false, early);
        if (anyKeyed) {
            fill(true, early);
        }
    }

    /** Settles an object after those that it needs. */
    private void settleFrom(int first, boolean early) {
        int depth = push(first, 0);
        while (depth > 0) {
            int record = stack[depth - 2];
            int reference = stack[depth - 1]++;
            if (reference
                    < (shapes[record].frozen()
                            ? records.references(record)
                            : records.type(record).references.size())) {
                int target = shapes[record].needs(reference) ? records.target(record, reference) : -1;
                if (target >= 0 && states[target] == WAITING) {
                    stack[depth - 1]--;
                    depth = push(target, depth);
                } else if (target >= 0
                        && (states[target] == MISSING || chosen(target) == null)
                        && !untouched.get(target)) {
                    states[record] = MISSING;
                }
            } else {
                states[record] = states[record] != MISSING && settle(record, early) ? SETTLED : MISSING;
                if (states[record] == MISSING && !early) {
                    throw Unloadable.cannotMake(records, record);
                }
                depth -= 2;
            }
        }
    }

    private int push(int record, int depth) {
        states[record] = OPEN;
        stack[depth] = record;
        stack[depth + 1] = 0;
        return depth + 2;
    }

    private boolean settle(int record, boolean early) {
        Shape shape = shapes[record];
        Object object = chosen(record);
        if (shape == ConstantShape.INSTANCE) {
            return true;
        } else if (early && shape.stage() == Shape.Stage.LATE) {
            return object != null;
        } else if (object == null
                || !shape.fits(object, in.at(record, shape))
                || (isSpared(object, shape) && !in.isHeldBy(object))) {
            object = shape.create(in.at(record, shape));
            in.choose(record, object);
        }
        return object != null;
    }

    /** Whether an object that others hold too must be replaced, if it is to have other contents. */
    private boolean isSpared(Object object, Shape shape) {
        Set<Object> foreign = in.catalog.foreign;
        return (in.sparesImmutables && shape.immutable()) || (!foreign.isEmpty() && foreign.contains(object));
    }

    /** The deepest first, so that a key is whole before it is hashed. */
    private void fill(boolean keyed, boolean early) {
        for (int record = records.count() - 1; record >= 0; record--) {
            Shape shape = shapes[record];
            Object object = chosen(record);
            if (object == null
                    || states[record] == MISSING
                    || (anyKeyed && (shape.stage() == Shape.Stage.KEYED) != keyed)) {
                continue;
            }
            try {
                shape.write(object, in.at(record, shape));
            } catch (RuntimeException e) {
                if (!early) {
                    throw e;
                }
            }
        }
    }
}
