package dev.reprise.internal.state;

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
final class Roster {
    /** The first stands for no object. */
    Member[] members = {new Member(0)};
    /** The number of the latest walk. */
    long walk = 1;
    /** How many objects have ever been added. */
    long admitted;

    private final List<Snapshot> snapshots = new ArrayList<>();
    private final Consumer<Member> describe;
    /** Handles, by the identity hash of their objects, with linear probing. */
    private int[] index = new int[0];

    private int[] free = new int[0];
    private int freeCount;
    private boolean[] kept = new boolean[0];

    /** @param describe gives a new member its shape */
    Roster(int capacity, Consumer<Member> describe) {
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
    Member find(Object object) {
        int handle = index[slot(object)];
        return handle == 0 ? null : members[handle];
    }

    /** The member for an object, a new one if need be. */
    Member admit(Object object) {
        Member known = find(object);
        if (known != null) {
            return known;
        }
        if (freeCount == 0) {
            collect();
        }
        Member member = members[free[--freeCount]];
        member.object = object;
        member.walk = 0;
        member.memo = null;
        try {
            describe.accept(member);
        } catch (RuntimeException | Error e) {
            member.object = null;
            throw e;
        }
        index[slot(object)] = member.handle;
        admitted++;
        return member;
    }

    /** Decides again what each member is, since the constants have changed. */
    void describeAgain() {
        for (Member member : members) {
            if (member.object != null) {
                describe.accept(member);
            }
        }
    }

    private int slot(Object object) {
        int mask = index.length - 1;
        int slot = ((System.identityHashCode(object) * 0x9e3779b9) >>> 4) & mask;
        while (index[slot] != 0 && members[index[slot]].object != object) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void collect() {
        Arrays.fill(kept, false);
        for (int i = 0; i < snapshots.size(); i++) {
            Snapshot snapshot = snapshots.get(i);
            for (int record = 0; record < snapshot.count; record++) {
                kept[snapshot.handles[record]] = true;
            }
        }
        int live = 0;
        for (Member member : members) {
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
            members[handle] = new Member(handle);
        }
        index = new int[Integer.highestOneBit(capacity) * 4];
        free = new int[capacity];
        kept = new boolean[capacity];
    }

    private void reindex() {
        Arrays.fill(index, 0);
        freeCount = 0;
        for (int handle = members.length - 1; handle > 0; handle--) {
            Object object = members[handle].object;
            if (object == null) {
                free[freeCount++] = handle;
            } else {
                index[slot(object)] = handle;
            }
        }
    }
}
