package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Changes;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import dev.reprise.internal.state.store.Arena;
import dev.reprise.internal.state.store.Patch;
import dev.reprise.internal.state.store.StateStore;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a graph has changed since the state in a store, as {@link Changes}. It compares each object that can change with its record, and reads those that
 * differ and the new ones that they lead to. An object that cannot change is read once, and after that only by the background check. One thread at a time.
 *
 * <p>A {@link Walk} is the truth. Where this meets anything unusual it gives up, and the caller makes a walk.
 */
@SuppressWarnings("ReferenceEquality")
public final class ChangeTracker extends Reader implements HandleTable.Holder {
    /** How many of the objects that cannot change each capture checks for a flipped bit. */
    private static final int CHECKED_EACH_JOB = 2;

    /** How many of a collection's old members are searched for one that equals a value. */
    private static final int VALUES_SEARCHED = 4;

    private static final int SLICE_WORDS = 256;

    private final Graph graph;
    private final StateStore store;
    private final Arena arena;
    private final Bindings bindings;
    private final RecordProbe probe;
    private final long[] slice = new long[SLICE_WORDS];
    private final @Nullable Walk outputs;

    /** Whether the objects were the store's state when the run began, and have the shapes that they had. */
    private boolean tracking;

    private boolean gaveUp;
    private int nextChecked;

    /** Every number below this that the store lacks is a new object's. */
    private int nextNumber;

    private long addedWords;

    // The object that is being read, and its old record if it has one.
    private HandleEntry reading = new HandleEntry(0);
    private Type oldType = Type.CONSTANT;
    private long oldTail;
    private int oldStart;
    private int oldLength;

    /** The words from one reference of its tail to the next. */
    private int stride;

    /** The word of the old record at which the next reference is expected; that word at the last mark; and how many more may be searched. */
    private int expected;

    private int marked;
    private int searchable;

    public ChangeTracker(Layout layout, Graph graph, StateStore store) {
        super(new Image(graph.catalog.dictionary, layout.outputs.words(), layout.room.ofChanges()), 0);
        this.graph = graph;
        this.store = store;
        arena = store.arena;
        bindings = new Bindings(layout.room.objects());
        probe = new RecordProbe(graph.catalog.dictionary, arena, bindings);
        outputs = layout.outputs.hasObjects() ? graph.newWalk(layout.outputShape) : null;
        graph.handleTable.keep(this);
    }

    /** What the last capture found. */
    public Image changes() {
        return image;
    }

    /** The objects of the outputs that the last capture found, for a law that has such outputs. */
    public Snapshot outputs() {
        return requireNonNull(outputs).into;
    }

    /** The objects of a snapshot are those of the whole image that the store has just taken. */
    public void bind(Snapshot snapshot) {
        bindings.take(graph.handleTable, snapshot, null);
        tracking = !snapshot.ranked;
    }

    /** The same, for the image that the store has just written. */
    public void rebind(Snapshot snapshot) {
        bindings.take(graph.handleTable, snapshot, store);
        tracking = !snapshot.ranked;
    }

    /** Gives the snapshot that the store has just written its objects, if they are known. */
    public void findObjects(Snapshot snapshot) {
        bindings.give(snapshot, store);
    }

    /** The store has a state that the graph's objects have never held. */
    public void unbind() {
        bindings.known = false;
        tracking = false;
    }

    /** The objects are not quite as the store has them, until they are bound again. */
    @Override
    public void suspend() {
        tracking = false;
    }

    /** Whether an object is shared, or the state that the graph holds has a second reference to it. */
    public boolean isHeldElsewhere(Object object) {
        HandleEntry entry = bindings.known ? graph.handleTable.find(object) : null;
        return (entry == null || entry.shape == ConstantShape.INSTANCE)
                ? graph.isHeldElsewhere(object)
                : store.referencesTo(bindings.numberOf(entry)) > 1;
    }

    /** False if only a walk can tell what the graph is now. */
    public boolean capture() {
        if (!tracking) {
            return false;
        }
        graph.beginChanges();
        limit = graph.limit();
        gaveUp = false;
        nextNumber = 1;
        addedWords = 0;
        try {
            Changes.open(image, store.seal());
            graph.readHead(image.words);
            compareAll();
            compareInputs();
            for (int number = nextNumber > 1 ? arena.nextFree(1) : 1;
                    number < nextNumber;
                    number = arena.nextFree(number + 1)) {
                readNew(number);
            }
            checkUnchanging();
            Changes.endEntries(image);
            readOutputs();
        } catch (RuntimeException e) {
            // The state is too large, or these notes are damaged. If it was the law's own code that threw, it will
            // again.
            return false;
        }
        return tracking && !gaveUp && arena.imageLength() + addedWords <= limit;
    }

    /** As {@link Graph#captureAgain}. */
    public boolean captureAgain() {
        asSavedLast = true;
        try {
            return capture();
        } finally {
            asSavedLast = false;
        }
    }

    @Override
    public void markHandles(boolean[] kept) {
        bindings.markHandles(kept, arena, nextNumber);
    }

    @Override
    public List<Constant> constants() {
        return store.constants();
    }

    @Override
    long number(@Nullable Object object) {
        if (expected < oldLength) {
            int number = (int) arena.words[oldStart + expected];
            if (bindings.objects[number] == object) {
                expected = expected > oldType.fixedWords
                        ? expected + stride
                        : oldType.nextReference(oldTail, expected + 1);
                return number;
            }
        }
        return numberOfOther(object);
    }

    @Override
    long numberOfConstant(@Nullable Object object) {
        if (object != null) {
            graph.tables().freezeNamed(object);
        }
        return number(object);
    }

    @Override
    HandleEntry member() {
        return reading;
    }

    @Override
    int mark() {
        marked = expected;
        return nextNumber;
    }

    @Override
    void rewind(int mark) {
        expected = marked;
        nextNumber = mark;
    }

    @Override
    void defer(Consumer<Walk> rest) {
        gaveUp = true;
    }

    @Override
    void closed() {
        gaveUp = true;
    }

    @Override
    void ownerWanted() {
        gaveUp = true;
    }

    private void compareAll() {
        bindings.findChanging(arena);
        long[] inUse = arena.inUse;
        for (int word = 0; word < Math.min(inUse.length, bindings.changing.length); word++) {
            for (long rest = inUse[word] & bindings.changing[word]; rest != 0; rest &= rest - 1) {
                int before = image.length;
                compare(word * Long.SIZE + Long.numberOfTrailingZeros(rest));
                bindings.changing[word] &= image.length == before ? ~(rest & -rest) : -1;
            }
        }
    }

    /** The inputs are written into the law's copies of them, whether or not their fields are final. */
    private void compareInputs() {
        for (int i = 0; i < graph.overwritten.size(); i++) {
            HandleEntry entry = graph.handleTable.find(graph.overwritten.get(i));
            int number = entry == null ? 0 : bindings.numberOf(entry);
            if (arena.has(number) && !bindings.isMutable(number)) {
                compare(number);
            }
        }
    }

    private void compare(int number) {
        HandleEntry entry = bindings.entry(number);

        oldType = arena.type(number);
        oldTail = arena.tail(number);
        oldStart = arena.start(number);
        oldLength = oldType.length(oldTail);
        if (oldLength > Patch.LEAST_WORDS && entry.shape instanceof PrimitiveArrayShape) {
            compareInSlices(number, entry.object());
            return;
        }
        expected = oldType.nextReference(oldTail, 0);
        searchable = oldLength;
        stride = oldType.columns() == 2 && Tail.holdsReferences(oldTail, 0) != Tail.holdsReferences(oldTail, 1) ? 2 : 1;
        int at = read(number, entry);
        int length = image.length - at - 1;
        if (Arrays.equals(image.words, at + 1, image.length, arena.words, oldStart, oldStart + oldLength)) {
            image.length = at;
        } else if (length > Patch.LEAST_WORDS) {
            Patch.shorten(image, at, arena);
        }
        addedWords += Math.max(0, length - oldLength);
    }

    private void compareInSlices(int number, Object array) {
        int length = Array.getLength(array);
        int first = oldLength - length;
        gaveUp |= Tail.rows(oldTail) != length;
        int opened = Patch.open(image, number, oldLength);
        for (int done = 0; done < length; done += SLICE_WORDS) {
            int count = Math.min(SLICE_WORDS, length - done);
            Words.read(array, done, count, slice, 0);
            Patch.addDifferences(image, first + done, slice, 0, arena.words, oldStart + first + done, count);
        }
        Patch.close(image, opened);
    }

    private void readNew(int number) {
        oldLength = 0;
        int at = read(number, bindings.entry(number));
        addedWords += image.length - at - 1;
    }

    /** Adds an entry with an object's whole record, and returns where. */
    private int read(int number, HandleEntry entry) {
        int at = image.extend(1);
        reading = entry;
        entry.shape.read(entry.object(), this);
        image.words[at] = Changes.entry(number, image.length - at - 1);
        return at;
    }

    private void checkUnchanging() {
        for (int i = 0; i < CHECKED_EACH_JOB && bindings.anyUnchanging; i++) {
            nextChecked = arena.nextInUse(nextChecked + 1);

            gaveUp |= nextChecked > 0
                    && !bindings.isMutable(nextChecked)
                    && !probe.isHeldBy(nextChecked, bindings.entry(nextChecked));
        }
    }

    private void readOutputs() {
        if (outputs != null && !gaveUp) {
            outputs.run(graph.root, null);
            gaveUp |= outputs.trouble >= 0;
            image.append(outputs.image);
        }
    }

    /** The number for a reference that is not the one expected. */
    private long numberOfOther(@Nullable Object object) {
        int place = expected;
        boolean field = place < oldType.fixedWords;
        expected = field && place < oldLength ? oldType.nextReference(oldTail, place + 1) : place;
        if (object == null) {
            return 0;
        }
        HandleEntry entry = graph.handleTable.admit(object);
        int number =
                entry.hasIdentity ? bindings.numberOf(entry) : equalValue(entry, place, field ? 1 : VALUES_SEARCHED);
        if (number > 0 && arena.has(number)) {
            if (entry.hasIdentity && !field) {
                expectAfter(number);
            }
        } else if (number == 0 || number >= nextNumber) {
            number = arena.nextFree(nextNumber);
            nextNumber = number + 1;
            bindings.put(number, entry);
        }
        return number;
    }

    /**
     * Which object holds a value is no state, and may differ between replicas. So a value keeps the number of an equal one that stood in about its place. Each
     * reference to a value has a record of its own, as in a walk.
     */
    private int equalValue(HandleEntry entry, int place, int most) {
        for (int word = place, tried = 0;
                word < oldLength && tried < most;
                word = oldType.nextReference(oldTail, word + 1), tried++) {
            int number = (int) arena.words[oldStart + word];
            if (number != 0 && !bindings.entry(number).hasIdentity && probe.isHeldBy(number, entry)) {
                bindings.put(number, entry);
                expected = oldType.nextReference(oldTail, word + 1);
                return number;
            }
        }
        return 0;
    }

    /** Finds the place in the old record again, after members have been removed. */
    private void expectAfter(int number) {
        for (int word = expected;
                word < oldLength && searchable-- > 0;
                word = oldType.nextReference(oldTail, word + 1)) {
            if (arena.words[oldStart + word] == number) {
                expected = oldType.nextReference(oldTail, word + 1);
                return;
            }
        }
    }
}
