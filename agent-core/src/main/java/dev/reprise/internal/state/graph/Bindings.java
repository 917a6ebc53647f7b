package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.store.Arena;
import dev.reprise.internal.state.store.StateStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of one instance's objects has each number of a store. That for a number which the store does not use may be out of date. */
@SuppressWarnings("ReferenceEquality")
final class Bindings extends Comparison {

    /** A bit for each whose object can change; and for each of those that is thought to have, since it did in the last job. */
    long[] mutable;

    long[] changing;

    private final List<Group> groups = new ArrayList<>();

    /** Those of one shape that can change. They are compared in a row, because a call costs several times as much when it goes elsewhere than the last time. */
    private static final class Group {
        final Shape shape;
        long[] members;

        Group(Shape shape, int words) {
            this.shape = shape;
            members = new long[words];
        }
    }

    boolean anyUnchanging;

    /** False while the objects are not those of the store's state. */
    boolean known;

    private @Nullable HandleEntry[] entries;

    Bindings(int capacity) {
        super(new Object[capacity + 1]);
        entries = new HandleEntry[objects.length];
        mutable = new long[objects.length / Long.SIZE + 1];
        changing = new long[mutable.length];
    }

    HandleEntry entry(int number) {
        return requireNonNull(entries[number]);
    }

    boolean isMutable(int number) {
        return (mutable[number >>> 6] & 1L << number) != 0;
    }

    /** The number that an object was given last, unless another has had it since; or 0. */
    int numberOf(HandleEntry entry) {
        return entries[entry.stored] == entry && objects[entry.stored] == entry.object ? entry.stored : 0;
    }

    void put(int number, HandleEntry entry) {
        if (number >= objects.length) {
            objects = Arrays.copyOf(objects, 2 * number);
            entries = Arrays.copyOf(entries, objects.length);
            mutable = Arrays.copyOf(mutable, objects.length / Long.SIZE + 1);
            changing = Arrays.copyOf(changing, mutable.length);
            for (Group group : groups) {
                group.members = Arrays.copyOf(group.members, mutable.length);
            }
        }
        // Storing a reference costs the collector's barrier.
        if (objects[number] != entry.object || entries[number] != entry) {
            objects[number] = entry.object;
            entries[number] = entry;
        }
        entry.stored = number;
        int word = number >>> 6;
        long bit = 1L << number;
        for (int i = (mutable[word] & bit) == 0 ? groups.size() : 0; i < groups.size(); i++) {
            groups.get(i).members[word] &= ~bit;
        }
        changing[word] &= ~bit;
        if (entry.shape.immutable()) {
            mutable[word] &= ~bit;
            anyUnchanging = true;
        } else {
            mutable[word] |= bit;
            groupOf(entry.shape).members[word] |= bit;
        }
    }

    /** Adds to {@link #changing} each object that is not sure to have its record still. */
    void findChanging(Arena arena) {
        long[] inUse = arena.inUse;
        int words = Math.min(inUse.length, mutable.length);
        for (int i = 0; i < groups.size(); i++) {
            Group group = groups.get(i);
            for (int word = 0; word < words; word++) {
                for (long rest = group.members[word] & inUse[word] & ~changing[word]; rest != 0; rest &= rest - 1) {
                    int number = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
                    if (!group.shape.holds(
                            requireNonNull(objects[number]), arena.words, arena.start(number) + 1, this)) {
                        changing[word] |= rest & -rest;
                    }
                }
            }
        }
    }

    private Group groupOf(Shape shape) {
        for (int i = 0; i < groups.size(); i++) {
            if (groups.get(i).shape == shape) {
                return groups.get(i);
            }
        }
        groups.add(new Group(shape, mutable.length));
        return groups.get(groups.size() - 1);
    }

    /** @param written the store, if it has written the snapshot's image; null if it has taken that */
    void take(HandleTable handleTable, Snapshot snapshot, @Nullable StateStore written) {
        snapshot.mend();
        Arrays.fill(mutable, 0);
        for (int i = 0; i < groups.size(); i++) {
            Arrays.fill(groups.get(i).members, 0);
        }
        for (int record = 0; record < snapshot.count; record++) {
            put(written == null ? record + 1 : written.numberOf(record), handleTable.members[snapshot.handles[record]]);
        }
        known = true;
    }

    /** The inverse. */
    void give(Snapshot snapshot, StateStore written) {
        int count = known ? written.records() : 0;
        snapshot.handles = snapshot.handles.length < count ? new int[2 * count] : snapshot.handles;
        for (int record = 0; record < count; record++) {
            int number = written.numberOf(record);
            HandleEntry entry = number < entries.length ? entries[number] : null;
            snapshot.handles[record] = entry == null ? 0 : entry.handle;
        }
        snapshot.count = count;
        snapshot.sums.take(snapshot.handles, count);
    }

    /** Marks those of an arena's records, and those below a number, which a capture has just given out. It lets go of the rest. */
    void markHandles(boolean[] kept, Arena arena, int nextNumber) {
        for (int number = 1; number < entries.length; number++) {
            HandleEntry entry = entries[number];
            if (entry != null && (number < nextNumber || arena.has(number))) {
                kept[entry.handle] = true;
            } else if (entry != null) {
                entries[number] = null;
                objects[number] = null;
            }
        }
    }
}
