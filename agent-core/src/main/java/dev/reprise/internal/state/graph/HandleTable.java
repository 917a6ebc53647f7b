package dev.reprise.internal.state.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The objects that one instance has held lately, each under a small number, its handle. Snapshots hold handles, because storing a
 * reference costs the collector's barrier. When it is full it forgets the objects that no snapshot has, and only then grows.
 */
@SuppressWarnings("ReferenceEquality")
final class HandleTable {
    /** The first stands for no object. */
    HandleEntry[] members = {new HandleEntry(0)};
    /** The number of the latest walk. */
    long walk = 1;
    /** How many objects have ever been added. */
    long admitted;

    private final List<Snapshot> snapshots = new ArrayList<>();
    private final Consumer<HandleEntry> describe;
    /** By the identity hash of their objects, with linear probing. */
    private @Nullable HandleEntry[] index = new HandleEntry[0];

    /** No member before this one is free. */
    private int firstFree = 1;

    private boolean[] kept = new boolean[0];

    /** @param describe gives a new member its shape */
    HandleTable(int capacity, Consumer<HandleEntry> describe) {
        this.describe = describe;
        grow(2 * capacity + 8);
        reindex();
    }

    /** Keeps the objects of a snapshot, whatever it holds from now on. */
    void keep(Snapshot snapshot) {
        snapshots.add(snapshot);
    }

    List<Snapshot> snapshots() {
        return snapshots;
    }

    @Nullable
    HandleEntry find(Object object) {
        return index[slot(object)];
    }

    /** The member for an object, a new one if need be. */
    HandleEntry admit(Object object) {
        HandleEntry known = find(object);
        if (known != null) {
            return known;
        }
        HandleEntry member = free();
        member.object = object;
        member.walk = 0;
        member.memo = null;
        try {
            describe.accept(member);
        } catch (RuntimeException | Error e) {
            member.object = null;
            throw e;
        }
        index[slot(object)] = member;
        admitted++;
        return member;
    }

    /** Decides again what each member is, since the constants have changed. */
    void describeAgain() {
        for (HandleEntry member : members) {
            if (member.object != null) {
                describe.accept(member);
            }
        }
    }

    private int slot(Object object) {
        int mask = index.length - 1;
        int slot = ((System.identityHashCode(object) * 0x9e3779b9) >>> 4) & mask;
        for (HandleEntry member = index[slot]; member != null && member.object != object; member = index[slot]) {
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
        for (int i = 0; i < snapshots.size(); i++) {
            Snapshot snapshot = snapshots.get(i);
            snapshot.mend();
            for (int record = 0; record < snapshot.count; record++) {
                kept[snapshot.handles[record]] = true;
            }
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
        index = new HandleEntry[Integer.highestOneBit(capacity) * 4];
        kept = new boolean[capacity];
    }

    private void reindex() {
        Arrays.fill(index, null);
        firstFree = 1;
        for (HandleEntry member : members) {
            if (member.object != null) {
                index[slot(member.object)] = member;
            }
        }
    }
}
