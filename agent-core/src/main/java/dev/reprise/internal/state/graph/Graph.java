package dev.reprise.internal.state.graph;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The objects that one root leads to, as an image. One thread at a time.
 *
 * <p>A {@link Walk} of the graph gives the image. A {@link ChangeTracker} reads only what a job has changed.
 */
@SuppressWarnings("ReferenceEquality")
public final class Graph {
    /** The most words of a constant, and of a state while its tables are still being found: 256 MiB. */
    public static final int MOST_WORDS = 1 << 25;

    /** What a graph is of. */
    enum Purpose {
        STATE,
        /** The inputs or outputs of a callback's instance. */
        SIGNALS,
        /** A constant, which may lead to objects that cannot be read. */
        CONSTANT
    }

    final Catalog catalog;
    final HandleTable handleTable;
    Object root;
    final @Nullable Shape rootShape;
    /** The objects with only final fields into which the last inputs were written. */
    final List<Object> overwritten = new ArrayList<>(16);

    private final Purpose purpose;
    private final @Nullable Object annex;
    private final SizeHint room;
    private final @Nullable SignalFields head;
    private final Tables tables;
    private final Snapshot current;
    private final Walk walk;

    private final Set<Object> ignored = Collections.newSetFromMap(new IdentityHashMap<>(1));
    private @Nullable Loading loading;

    /** @param annex more objects that belong to the image, though the root does not lead to them
     * @param head the plain outputs, for a graph of a state */
    Graph(
            Catalog catalog,
            Object root,
            @Nullable Shape rootShape,
            @Nullable Object annex,
            Purpose purpose,
            @Nullable SignalFields head,
            SizeHint room) {
        this.catalog = catalog;
        this.root = root;
        this.rootShape = rootShape;
        this.annex = annex;
        this.purpose = purpose;
        this.head = head;
        this.room = room;
        handleTable = new HandleTable(room.objects(), this::describe);
        tables = new Tables(catalog, this);
        current = newSnapshot();
        walk = new Walk(handleTable, current, null, this::describe, tables::freezeNamed);
    }

    /** All that an object leads to, as far as it can be read. */
    public static Graph ofAnything(Catalog catalog, Object root) {

        return new Graph(catalog, root, null, null, Purpose.CONSTANT, null, SizeHint.SMALL);
    }

    /** What the last capture found. The next overwrites it. */
    public Snapshot current() {
        return current;
    }

    public Image image() {
        return current.image;
    }

    public Tables tables() {
        return tables;
    }

    /** An empty snapshot, whose objects this graph will keep for as long as it holds them. */
    public Snapshot newSnapshot() {
        return newSnapshot(room);
    }

    public Snapshot newSnapshot(SizeHint size) {
        Snapshot snapshot = new Snapshot(new Image(catalog.dictionary, headWords(), size.words()), size.objects());
        handleTable.keep(snapshot);
        return snapshot;
    }

    /** A copy of {@link #current}. */
    public Snapshot snapshot() {
        Snapshot snapshot = newSnapshot(new SizeHint(current.image.length, current.count));
        snapshot.copyFrom(current);
        return snapshot;
    }

    /** The most words that an image may have. */
    public int limit() {
        return walk.limit;
    }

    public void limit(long words) {
        walk.limit = (int) Math.min(words, 4L * MOST_WORDS);
    }

    /** Reads the graph into {@link #current}. False if it is too large, or holds something that cannot be read. */
    public boolean capture() {
        tables.age++;
        walk.run(root, annex);
        readHead(current.image.words);
        return walk.trouble < 0 || (purpose == Purpose.CONSTANT && !walk.overLimit);
    }

    /** The same, for a graph that has been captured since it last changed. It calls no {@code SavedState} again, since this may be another core. */
    public boolean captureAgain() {
        walk.asSavedLast = true;
        try {
            return capture();
        } finally {
            walk.asSavedLast = false;
        }
    }

    /** Why the last capture failed. It allocates. */
    public CaptureFailure trouble(@Nullable Image before) {
        return CaptureFailure.of(this, walk, before);
    }

    /** Whether the last capture stopped at the limit. */
    public boolean isOverLimit() {
        return walk.overLimit;
    }

    /** A number that two graphs share if their last captures failed alike. */
    public int troubleCode() {
        return walk.trouble;
    }

    /** Whether an object is shared, or a second reference led to it in the last walk. */
    public boolean isHeldElsewhere(Object object) {
        HandleEntry member = handleTable.find(object);
        return member != null && (member.aliasedIn == handleTable.walk || member.shape == ConstantShape.INSTANCE);
    }

    /** An object's record in the last walk, or -1. */
    public int recordOf(Object object) {
        return walk.numberSoFar(object) - 1;
    }

    /** Whether images hold an object as a constant. */
    public boolean isConstant(Object object) {
        return catalog.shapeOf(object.getClass()).isInConstants && tableOf(object) != null;
    }

    /** The object of one record of a snapshot. */
    public Object object(Snapshot snapshot, int record) {
        return handleTable.members[snapshot.handles[record]].object();
    }

    /** The field that first leads to a record of the last capture, if a field does. */
    public @Nullable Field fieldOf(Records records, int record) {
        int parent = records.parent(record);
        int reference = records.parentWord(record)
                - records.start(parent)
                - 1
                - records.type(parent).primitives.size();
        return handleTable.members[current.handles[parent]].shape.field(reference);
    }

    /** Whether the object of one record of a snapshot cannot change, leaving aside those that it refers to. */
    public boolean isImmutable(Snapshot snapshot, int record) {
        return handleTable.members[snapshot.handles[record]].shape.immutable();
    }

    /** Makes it the graph of another constant, with the room that it has. */
    void moveTo(Object newRoot) {
        root = newRoot;
        current.forgetObjects();
        handleTable.clear();
    }

    /** Lets go of the room that a large capture took. */
    public void forget() {
        current.image.words = new long[Math.max(room.reserved().words(), headWords())];
        current.image.clear();
        current.forgetObjects();
    }

    /** Leaves an object, and what only it leads to, out of the images from now on. */
    public void ignore(Object object) {
        ignored.add(object);
    }

    /** Takes in that the constants have changed. */
    public void constantsChanged() {
        handleTable.describeAgain();
    }

    /** What puts images back. */
    public Loading loading() {
        if (loading == null) {
            loading = new Loading(this, room);
        }
        return loading;
    }

    /** A capture begins that is no walk. */
    void beginChanges() {
        tables.age++;
        handleTable.walk++;
        current.forgetObjects();
    }

    /** A walk of some of the root's fields, for objects that have just been captured. */
    Walk newWalk(Shape fields) {
        Snapshot into = new Snapshot(
                new Image(catalog.dictionary, 0, room.ofSignals().words()),
                room.ofSignals().objects());
        handleTable.keep(into);
        Walk second = new Walk(handleTable, into, fields, this::describe, tables::freezeNamed);
        second.asSavedLast = true;
        return second;
    }

    /** Reads the plain outputs, with which an image of a state begins. */
    void readHead(long[] words) {
        if (head != null) {
            head.read(root, words, 0);
        }
    }

    private int headWords() {
        return head == null ? 0 : head.words();
    }

    boolean isOfConstant() {
        return purpose == Purpose.CONSTANT;
    }

    private void describe(HandleEntry member) {
        Object object = member.object();
        Shape shape = object == root && rootShape != null ? rootShape : catalog.shapeOf(object.getClass());
        boolean hasIdentity = shape.hasIdentity(object);
        Table table = hasIdentity && shape.isInConstants && object != root ? tableOf(object) : null;
        if (table != null) {
            member.place = table.recordOf(object);
            shape = ConstantShape.INSTANCE;
        } else if (!ignored.isEmpty() && ignored.contains(object)) {
            shape = InertShape.IGNORED;
        } else if (purpose == Purpose.CONSTANT && object instanceof ControlLaw) {
            // A list of all instances, say, must not make their objects shared.
            shape = ClosedShape.LAW;
        }
        if (table != null || member.shape != shape) {
            member.memo = table;
            member.shape = shape;
        }
        member.hasIdentity = hasIdentity;
    }

    private @Nullable Table tableOf(Object object) {
        Table own = tables.of(object);
        Table shared = own == null ? catalog.shared.of(object) : null;
        // A callback may write an object that it got from a static field, unless that cannot be written or is a
        // sentinel.
        return shared == null || (purpose == Purpose.SIGNALS && !shared.isSafeInSignals()) ? own : shared;
    }
}
