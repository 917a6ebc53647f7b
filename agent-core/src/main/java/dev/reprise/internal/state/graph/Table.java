package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Records;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The objects of one {@link Constant}, and what they held when it was made. It can tell whether they still do, a little at a time. */
public final class Table {
    /** The words of a large array that are compared at once. */
    private static final int SLICE = Scrubber.WORDS_EACH_JOB;

    /** What a {@link HandleEntry} remembers of an object that belongs to a table. */
    record Binding(Table table, int record) {}

    final Constant constant;
    /** The same, as this instance's objects lie. Where a hash table's order differs, so do its members' places. */
    final Constant places;

    final Graph graph;
    /** A path or a static field, for messages. */
    private final String name;

    private final Snapshot pristine;
    private final Source source;
    private final boolean immutable;
    private final long[] slice = new long[SLICE];
    private long seal;
    /** Whether it has been seen to change, so that its objects are ordinary state. */
    boolean thawed;
    /** Whether its root is a static constant of the root's own class. */
    boolean sentinel;
    /** Whether the user has said that it never changes. */
    boolean promised;

    /** Its owner's {@link Tables#age} when it was last added or loaded. */
    long usedAt;

    // Where the next check goes on.
    private int record;
    private int offset;

    /** @param graph captured */
    Table(String name, Graph graph, Function<Image, Constant> identify) {
        this.name = name;
        this.graph = graph;
        pristine = graph.snapshot();
        constant = graph.catalog.dictionary.add(identify.apply(pristine.image.copy()));
        places = constant.content.sameAs(pristine.image) ? constant : new Constant(constant.id, pristine.image.copy());
        source = new Source(
                graph.catalog, graph.handleTable, new Records(pristine.count), new SizeHint(SLICE, pristine.count));
        takeMembers();
        immutable = IntStream.range(0, pristine.count)
                .mapToObj(this::member)
                .allMatch(member ->
                        member.memo instanceof Binding nested ? nested.table().immutable : member.shape.immutable());
    }

    public String name() {
        return name;
    }

    public int words() {
        return pristine.image.length;
    }

    /** Whether it takes a flipped bit, or a broken promise, to change it. */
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
        return pristine.count;
    }

    HandleEntry member(int index) {
        return graph.handleTable.members[pristine.handles[index]];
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
    boolean isIntact(int index) {
        record = index;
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

    /** Gives the objects their contents back. False if that cannot be done. */
    boolean repair() {
        if (pristine.image.seal() != seal) {
            pristine.image.copyFrom(places.content);
        }
        graph.loading().restore(pristine, false);
        if (!graph.loading().holds(pristine.image) || pristine.image.seal() != seal) {
            return false;
        }
        pristine.copyFrom(graph.current());
        takeMembers();
        return true;
    }

    private void takeMembers() {
        seal = pristine.image.seal();
        source.records.read(pristine.image);
        for (int i = 0; i < pristine.count; i++) {
            source.choose(i, member(i).object);
        }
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
        HandleEntry member = member(record);
        Source in = source.at(record, member.shape);
        int words = in.records.end(record) - in.records.start(record);
        boolean same;
        if (member.shape instanceof PrimitiveArrayShape) {
            words = Math.min(SLICE, Array.getLength(member.object()) - offset);
            Words.read(member.object(), offset, words, slice, 0);
            same = Arrays.equals(slice, 0, words, in.words(), in.firstCell() + offset, in.firstCell() + offset + words);
            offset = (offset + words) % Math.max(1, Array.getLength(member.object()));
        } else {
            same = in.mayBeHeldBy(member.object());
        }
        record = offset > 0 ? record : (record + 1) % pristine.count;
        return same ? words + 1 : -1;
    }
}
