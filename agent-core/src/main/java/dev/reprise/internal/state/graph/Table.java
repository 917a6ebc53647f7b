package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The objects of one {@link Constant}, and what they held when it was made. It can tell whether they still do, at once or a little at a time. */
@SuppressWarnings("ReferenceEquality")
public final class Table {
    /** The words of a large array that are compared at once. */
    private static final int SLICE = Scrubber.WORDS_EACH_JOB;

    final Constant constant;

    /** A path or a static field, for messages. */
    private final String name;

    private final Catalog catalog;
    private final boolean immutable;
    private final long[] slice = new long[SLICE];

    /** What their shapes remember of the few objects that need it. */
    private final IdentityHashMap<Object, HandleEntry> notes = new IdentityHashMap<>(2);

    /** What they held, as this instance's objects lie. Where a hash table's order differs, so do its members' places. */
    private Constant pristine;

    /** It has the objects. */
    private Source source;

    private Shape[] shapes;

    /** Their numbers by their identity hashes, with linear probing. */
    private int[] index;

    /** Whether it has been seen to change, so that its objects are ordinary state. */
    boolean thawed;

    /** Whether its root is a static constant of the root's own class. */
    boolean sentinel;

    /** Whether the user has said that it never changes, or the bytecode shows that. */
    boolean promised;

    /** Its owner's {@link Tables#age} when it was last added or loaded. */
    long usedAt;

    // Where the next check goes on.
    private int record;
    private int offset;

    /**
     * @param graph captured
     * @param brief whether it is an input, and so not worth a second copy of its content
     */
    Table(String name, Graph graph, Constant constant, boolean brief) {
        this.name = name;
        this.constant = constant;
        catalog = graph.catalog;
        pristine = brief && constant.content.sameAs(graph.image())
                ? constant
                : new Constant(constant.id, graph.image().copy());
        takeMembers(graph);
        boolean all = true;
        for (int i = 0; i < shapes.length; i++) {
            all &= shapes[i] == ConstantShape.INSTANCE
                    ? requireNonNull(holderOf(object(i))).immutable
                    : shapes[i].immutable();
        }
        immutable = all;
    }

    public String name() {
        return name;
    }

    public int words() {
        return pristine.content.length;
    }

    /** Whether it takes a flipped bit, or a broken promise, to change it. Any other is compared in every job. */
    public boolean isTrusted() {
        return immutable || promised;
    }

    public void promise() {
        promised = true;
    }

    public boolean isThawed() {
        return thawed;
    }

    /** Whether it is one of the constants that a state or some inputs refer to. */
    public boolean isIn(List<Constant> referred) {
        return referred.contains(constant);
    }

    boolean isSafeInSignals() {
        return immutable || sentinel;
    }

    int count() {
        return shapes.length;
    }

    Object object(int at) {
        return requireNonNull(source.chosen[at + 1]);
    }

    Shape shape(int at) {
        return shapes[at];
    }

    /** What an image calls the object of one record. */
    long memberAt(int at) {
        return pristine.member(at);
    }

    /** The inverse, or a negative number. */
    int recordOfMember(long member) {
        return pristine.record(member);
    }

    /** The record of one of its objects. The index has no seal, so it is only a guess. */
    int recordOf(Object object) {
        for (int slot = slotOf(object); index[slot] != 0; slot = (slot + 1) % index.length) {
            if (index[slot] > 0 && index[slot] <= count() && source.chosen[index[slot]] == object) {
                return index[slot] - 1;
            }
        }
        return IntStream.range(0, count())
                .filter(at -> object(at) == object)
                .findFirst()
                .orElseThrow();
    }

    /** Whether every object is as it was. */
    public boolean isIntact() {
        int nextRecord = record;
        int nextOffset = offset;
        record = 0;
        offset = 0;
        boolean intact = check(Integer.MAX_VALUE) >= 0;
        record = intact ? nextRecord : 0;
        offset = intact ? nextOffset : 0;
        return intact;
    }

    /** Whether one object is, leaving aside those that it refers to. */
    boolean isIntact(int at) {
        record = at;
        offset = 0;
        do {
            if (checkNext() < 0) {
                return false;
            }
        } while (offset > 0);
        return true;
    }

    /** Checks about so many words, or up to its end. Returns how many it did, or -1 at a difference. */
    int check(int words) {
        int done = 0;
        do {
            int checked = checkNext();
            if (checked < 0) {
                record = 0;
                offset = 0;
                return -1;
            }
            done += checked;
        } while (done < words && !isAtStart());
        return done;
    }

    boolean isAtStart() {
        return record == 0 && offset == 0;
    }

    /** A {@link #repair} for a table whose root others hold, so that it may not be replaced. */
    boolean repairInPlace(Tables owner) {
        Object root = object(0);
        for (int at = 0; at < count() && pristine.isSound(); at++) {
            if (shapes[at] instanceof PlainShape plain && plain.of.isRecord() && !isIntact(at)) {
                plain.overwrite(object(at), source.at(at, plain));
            }
        }
        return owner.repair(this) && object(0) == root;
    }

    /** Gives the objects their contents back. False if that cannot be done. */
    boolean repair(Tables owner) {
        Image content = pristine.isSound() ? pristine.content : constant.content;
        if (!pristine.isSound() && (!constant.isSound() || content.unordered)) {
            return false;
        }
        Loader loader = new Loader(catalog, notes::get, owner, new SizeHint(SLICE, count()));
        loader.open(content, false);
        for (int at = 0; at < count(); at++) {
            if (shapes[at] == ConstantShape.INSTANCE || shapes[at].type.form == Type.Form.CLOSED) {
                loader.leave(at, object(at));
            } else {
                loader.suggest(at, object(at));
            }
        }
        loader.load(null);
        Graph graph = Graph.ofAnything(catalog, requireNonNull(loader.chosen(0)));
        notes.keySet().forEach(other -> graph.tables().know(other, holderOf(other)));
        if (!graph.capture() || !graph.image().sameAs(content)) {
            return false;
        }
        pristine = new Constant(constant.id, content.copy());
        takeMembers(graph);
        return true;
    }

    /** The other table that has one of the objects which this one refers to. */
    private @Nullable Table holderOf(Object object) {
        HandleEntry note = notes.get(object);
        return note != null && note.memo instanceof Table table ? table : null;
    }

    private void takeMembers(Graph graph) {
        Snapshot captured = graph.current();
        source = new Source(catalog, notes::get, pristine.records, new SizeHint(SLICE, captured.count));
        shapes = new Shape[captured.count];
        index = new int[captured.count + captured.count / 2 + 2];
        notes.clear();
        for (int at = 0; at < captured.count; at++) {
            HandleEntry member = graph.handleTable.members[captured.handles[at]];
            source.choose(at, member.object);
            shapes[at] = member.shape;
            if (member.memo != null) {
                notes.put(member.object(), member.note());
            }
            int slot = slotOf(member.object());
            while (member.hasIdentity && index[slot] != 0) {
                slot = (slot + 1) % index.length;
            }
            index[slot] = member.hasIdentity ? at + 1 : index[slot];
        }
    }

    private int slotOf(Object object) {
        return System.identityHashCode(object) % index.length;
    }

    /** What lies beside the objects may be damaged too. That counts as a difference, and a repair makes it anew. */
    private int checkNext() {
        try {
            return compareNext();
        } catch (RuntimeException e) {
            return -1;
        }
    }

    private int compareNext() {
        Object object = object(record);
        Source in = source.at(record, shapes[record]);
        int words = in.records.end(record) - in.records.start(record);
        boolean same;
        if (in.shape instanceof PrimitiveArrayShape) {
            int length = Array.getLength(object);
            words = Math.min(SLICE, length - offset);
            Words.read(object, offset, words, slice, 0);
            same = Arrays.equals(slice, 0, words, in.words(), in.firstCell() + offset, in.firstCell() + offset + words);
            offset = offset + words < length ? offset + words : 0;
        } else {
            same = in.mayBeHeldBy(object);
        }
        record = offset > 0 ? record : (record + 1) % count();
        return same ? words + 1 : -1;
    }
}
