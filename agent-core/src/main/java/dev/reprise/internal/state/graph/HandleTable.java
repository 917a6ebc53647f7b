package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The objects that one instance has held lately, each under a small number, its handle. Snapshots hold handles, because storing a
 * reference costs the collector's barrier. When it is full it forgets the objects that no snapshot has, and only then grows.
 */
@SuppressWarnings("ReferenceEquality")
final class HandleTable {
    /** What has handles, and must find their objects again. */
    interface Holder {
        void markHandles(boolean[] kept);

        /** The constants that it refers to. */
        List<Constant> constants();

        /** Some objects have become constants, or have stopped being so. */
        default void suspend() {}
    }

    /** The first stands for no object. */
    HandleEntry[] members = {new HandleEntry(0)};
    /** The number of the latest walk. */
    long walk = 1;

    private final List<Holder> holders = new ArrayList<>();
    private final Consumer<HandleEntry> describe;
    /** Their hashes and handles, by the hashes, with linear probing. No job rests on it: a member that is not found is admitted again, and the replicas then differ. */
    private long[] index = new long[0];

    /** No member before this one is free. */
    private int firstFree = 1;

    private long reindexed;

    private boolean[] kept = new boolean[0];

    /** @param describe gives a new member its shape */
    HandleTable(int capacity, Consumer<HandleEntry> describe) {
        this.describe = describe;
        grow(2 * capacity + 8);
        reindex();
    }

    /** Keeps the objects of a holder, whatever it has from now on. */
    void keep(Holder holder) {
        holders.add(holder);
    }

    List<Holder> holders() {
        return holders;
    }

    @Nullable
    HandleEntry find(Object object) {
        int handle = (int) index[slot(object, hashOf(object))];
        return handle == 0 ? null : members[handle];
    }

    /** The member for an object, a new one if need be. */
    HandleEntry admit(Object object) {
        int hash = hashOf(object);
        int slot = slot(object, hash);
        if (index[slot] != 0) {
            return members[(int) index[slot]];
        }
        long before = reindexed;
        HandleEntry member = free();
        member.hash = hash;
        member.object = object;
        member.walk = 0;
        member.memo = null;
        try {
            describe.accept(member);
        } catch (RuntimeException | Error e) {
            member.object = null;
            throw e;
        }
        index[before == reindexed ? slot : slot(object, hash)] = (long) hash << 32 | member.handle;

        return member;
    }

    /** Forgets every object. */
    void clear() {
        for (HandleEntry member : members) {
            member.object = null;
            member.memo = null;
        }
        reindex();
    }

    /** Decides again what each member is, since the constants have changed. */
    void describeAgain() {
        boolean changed = false;
        for (HandleEntry member : members) {
            if (member.object != null) {
                Shape before = member.shape;
                Object memo = member.memo;
                describe.accept(member);
                changed |= member.shape != before || !Objects.equals(member.memo, memo);
            }
        }
        for (int i = 0; changed && i < holders.size(); i++) {
            holders.get(i).suspend();
        }
    }

    private static int hashOf(Object object) {
        return (System.identityHashCode(object) * 0x9e3779b9) >>> 4;
    }

    /** Where an object is in the index, or else a free place. */
    private int slot(Object object, int hash) {
        int mask = index.length - 1;
        int slot = hash & mask;
        for (long word = index[slot]; word != 0; word = index[slot]) {
            if ((int) (word >>> 32) == hash
                    && (int) word > 0
                    && (int) word < members.length
                    && members[(int) word].object == object) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private HandleEntry free() {
        while (firstFree == members.length || members[firstFree].object != null) {
            if (firstFree == members.length) {
                collect();
            } else {
                firstFree++;
            }
        }
        return members[firstFree];
    }

    private void collect() {
        Arrays.fill(kept, false);
        for (int i = 0; i < holders.size(); i++) {
            holders.get(i).markHandles(kept);
        }
        int live = 0;
        for (HandleEntry member : members) {
            if (member.object != null && (kept[member.handle] || member.walk >= walk - 1)) {
                live++;
            } else {
                member.object = null;
                member.memo = null;
            }
        }
        if (live > members.length * 3 / 4) {
            grow(2 * members.length);
        }
        reindex();
    }

    private void grow(int capacity) {
        int before = members.length;
        members = Arrays.copyOf(members, capacity);
        for (int handle = before; handle < capacity; handle++) {
            members[handle] = new HandleEntry(handle);
        }
        index = new long[Integer.highestOneBit(capacity) * 4];
        kept = new boolean[capacity];
    }

    private void reindex() {
        Arrays.fill(index, 0);
        reindexed++;
        firstFree = 1;
        for (HandleEntry member : members) {
            if (member.object != null) {
                index[slot(member.object, member.hash)] = (long) member.hash << 32 | member.handle;
            }
        }
    }
}
