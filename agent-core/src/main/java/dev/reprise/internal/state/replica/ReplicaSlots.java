package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.StateStore;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Where each of a task's slots is, and the copies of the verified state that they keep. The task's thread.
 *
 * <p>Only the slots that are <em>here</em> are touched. One that is lent to a worker, or set aside, falls behind at the next commit, and
 * takes the verified state when it is recalled. Where fewer than two may be here, a last slot is the <em>reserve</em>, which always has a
 * copy of that state. A set of slots is an {@code int}, with one bit for each.
 */
public final class ReplicaSlots {
    final TableMonitor tables;

    private final Supplier<ReplicaSlot> newSlot;
    private final ReplicaSlot[] slots;
    private final int reserve;
    private final Repairs repairs;

    /**
     * The seal of the verified state, kept apart from every copy of it. Each run checks for itself that it starts from that state, so a fault
     * that cuts a commit or a reset short cannot leave the replicas agreeing on another.
     */
    private long expectedSeal;

    // The slots in each Location but AWAY. Only move() changes these.
    private int here;
    private int uncommitted;
    private int behind;

    /**
     * Where a slot is, and what it has missed there.
     *
     * <pre>
     *       lend, set aside         a commit of its result
     * HERE ----------------&gt; AWAY ------------------------&gt; UNCOMMITTED --- lend ---&gt; AWAY
     *                          |                                ^
     *                          | any other change               | its late result proves right
     *                          +------------------&gt; BEHIND -----+
     * </pre>
     *
     * A recall brings it here from any of them. It is kept apart from the slot's {@link ReplicaSlot.Contents}, which are a worker's to write while it has the slot.
     */
    private enum Location {
        HERE,
        AWAY,
        UNCOMMITTED,
        BEHIND
    }

    /** @param count how many run each job */
    ReplicaSlots(Mapping mapping, Supplier<ReplicaSlot> newSlot, int count, boolean withReserve, Repairs repairs) {
        this.newSlot = newSlot;
        this.repairs = repairs;
        move((1 << count) - 1, Location.HERE);
        reserve = withReserve ? 1 << count : 0;
        slots = new ReplicaSlot[Integer.bitCount(here | reserve)];
        Arrays.setAll(slots, i -> newSlot.get());
        Image initial = slots[0].initial.image;
        for (ReplicaSlot slot : slots) {
            if (!slot.initial.image.sameAs(initial)) {
                throw Refusals.varies(
                        new Differences(mapping).path(initial, slot.initial.image), Refusals.Check.INITIAL);
            }
        }
        expectedSeal = initial.sealed;
        tables = new TableMonitor(Stream.of(slots).map(slot -> slot.graph).toList());
    }

    public int size() {
        return slots.length;
    }

    public ReplicaSlot get(int index) {
        return slots[index];
    }

    public int here() {
        return here;
    }

    /** The first slot that has a copy of the verified state. */
    ReplicaSlot firstHolder() {
        return slots[first(here | reserve)];
    }

    /** A slot whose copy of the verified state is never away. */
    ReplicaSlot keeper() {
        return slots[reserve == 0 ? 0 : first(reserve)];
    }

    /** A worker has ended too late for the vote, with a result of this seal. If that is the verified state, its slot is not behind. */
    void adopt(int index, long seal) {
        if (has(behind, index) && seal == expectedSeal) {
            move(1 << index, Location.UNCOMMITTED);
        }
    }

    /** Those that are here have a new verified state, which must have this seal. Any other holders have it as their last result. */
    void committed(int holders, long seal) {
        expectedSeal = seal;
        if ((reserve & ~here) != 0) {
            ReplicaSlot source = slots[first(holders & here)];
            keeper().take(source.image());
            if (!keeper().store.agreesWith(source.store)) {
                repair();
            }
        }
        move(holders & ~here, Location.UNCOMMITTED);
        move(elsewhere() & ~holders, Location.BEHIND);
    }

    /** Gives each copy of the verified state the one that the factory gave, which has this seal. */
    void reset(long seal) {
        expectedSeal = seal;
        recallUncommitted();
        for (int rest = here | reserve; rest != 0; rest &= rest - 1) {
            slots[first(rest)].startFrom(slots[first(rest)].initial);
        }
        // A damaged copy of that state is mended too.
        for (int rest = repair() ? here | reserve : 0; rest != 0; rest &= rest - 1) {
            ReplicaSlot slot = slots[first(rest)];
            if (!slot.initial.image.isSound()) {
                slot.store.writeTo(slot.initial.image);
                slot.startFrom(slot.initial);
            }
        }
        makeStale(here);
    }

    /** Gives each copy of the verified state a sealed image from elsewhere, after a reset. */
    void inherit(Image image) {
        expectedSeal = image.sealed;
        for (int rest = here | reserve; rest != 0; rest &= rest - 1) {
            slots[first(rest)].take(image);
        }
    }

    /** Tells a run which state it must start from. */
    public void brief(JobInputs job) {
        job.startSeal = expectedSeal;
    }

    /** Lends a slot whose last result is the verified state, without touching it. False if it is not such a slot. */
    public boolean lendUncommitted(int index) {
        int slot = uncommitted & 1 << index;
        move(slot, Location.AWAY);
        return slot != 0;
    }

    /** Lends any other slot that no worker is using. False if it cannot be put back, and then it is here. */
    public boolean lend(int index) {
        boolean ready = mendBeforeLending(index);
        move(1 << index, ready ? Location.AWAY : Location.HERE);
        return ready;
    }

    /** Does what the other replicas must do for a slot that no worker is using, while they are here. False if it cannot be put back. */
    public boolean mendBeforeLending(int index) {
        if (has(uncommitted, index)) {
            return true;
        }
        recall(index);
        slots[index].discard();
        return !slots[index].isStale() || mendFor(index);
    }

    /** Brings a slot here. No worker may be using it. */
    public void recall(int index) {
        ReplicaSlot slot = slots[index];
        if (has(uncommitted, index)) {
            slot.commit();
        } else if (has(behind, index)) {
            recallUncommitted();
            repair();
            tables.admit(index, here, firstHolder().store.constants());
            if (!has(reserve, index)) {
                slot.take(firstHolder().store);
            }
            slot.become(ReplicaSlot.Contents.STALE);
        }
        move(1 << index, Location.HERE);
    }

    /** Sets aside the slots that are here, but for these. */
    public void keepOnly(int wanted) {
        move(here & ~wanted, Location.AWAY);
    }

    /** A slot to put in the place of one that a worker has kept. Any thread. */
    public ReplicaSlot newSlot() {
        return newSlot.get();
    }

    /** Gives up a lent slot for good. */
    public void replace(int index, ReplicaSlot slot) {
        slots[index] = slot;
        move(1 << index, Location.BEHIND);
        tables.replace(index, slot.graph);
    }

    /** Mends each damaged copy of the verified image from a sound one. False if there is none. */
    boolean repair() {
        for (int sources = here | reserve; sources != 0; sources &= sources - 1) {
            StateStore sound = slots[first(sources)].store;
            if (sound.has(expectedSeal) && sound.isSound()) {
                for (int rest = (here | reserve) & ~Integer.lowestOneBit(sources); rest != 0; rest &= rest - 1) {
                    ReplicaSlot slot = slots[first(rest)];
                    if (!slot.store.sameAs(sound) || !slot.store.isSound()) {
                        slot.mendFrom(sound);
                        repairs.note(Repairs.Place.STATE);
                    }
                }
                return true;
            }
        }
        return false;
    }

    void recallUncommitted() {
        while (uncommitted != 0) {
            recall(first(uncommitted));
        }
    }

    /** These slots must be put back before they run, and so must all that are elsewhere. */
    void makeStale(int set) {
        for (int rest = set; rest != 0; rest &= rest - 1) {
            slots[first(rest)].become(ReplicaSlot.Contents.STALE);
        }
        move(elsewhere(), Location.BEHIND);
    }

    /** The part of putting a replica back that needs the others. */
    boolean mendFor(int index) {
        recallUncommitted();
        return repair() && tables.mend(index, here, slots[index].store.constants());
    }

    private void move(int set, Location to) {
        here = to == Location.HERE ? here | set : here & ~set;
        uncommitted = to == Location.UNCOMMITTED ? uncommitted | set : uncommitted & ~set;
        behind = to == Location.BEHIND ? behind | set : behind & ~set;
    }

    private int elsewhere() {
        return ((1 << slots.length) - 1) & ~here;
    }

    /** The lowest slot of a set. */
    public static int first(int set) {
        return Integer.numberOfTrailingZeros(set);
    }

    static boolean has(int set, int index) {
        return (set & 1 << index) != 0;
    }
}
