package dev.reprise.internal.state.replica;

import static dev.reprise.internal.state.replica.ReplicaSlots.first;
import static dev.reprise.internal.state.replica.ReplicaSlots.has;

import dev.reprise.ControlLaw;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.ReplicaSlot.Contents;
import dev.reprise.internal.state.store.StateStore;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A task's replicas, and its verified state. That state is kept once for each replica, with that one's own objects, and at least twice.
 * Each copy is sealed, so a sound one mends the others. Between jobs every replica holds it, unless it is stale. The task's thread.
 *
 * <p>A stale replica is put back just before it runs, and so on its own core. That may run the law's own comparators, load and save, and
 * one faulty core that did it for all could spoil them alike.
 *
 * <p>A set of replicas is an {@code int}, with one bit for each. Only those whose {@link ReplicaSlots} are here are touched.
 */
public final class ReplicaSet {
    /** In how many jobs in a row no core may be able to put a replica back, before the state counts as lost. */
    private static final int MOST_UNLOADED_JOBS = 3;

    public final ReplicaSlots slots;
    public final TableMonitor tables;
    public final Repairs repairs = new Repairs();

    /** Null unless the task sends frames. */
    public final @Nullable Frames frames;

    private final Catalog catalog;

    private final Snapshot initial;
    private int winner;

    private final Digest digest;

    /** Set when a hash table's order cannot be put back, until the next commit. All replicas then make theirs anew, alike. */
    private boolean reordering;

    private long lastUnloadedJob = -1;
    private int unloadedJobs;

    /**
     * @param count how many run each job
     * @param checkpointInterval the steps between checkpoints, or 0 for none
     */
    public ReplicaSet(Mapping mapping, Supplier<? extends ControlLaw> factory, int count, int checkpointInterval) {
        this(mapping, factory, count, checkpointInterval, false, OptionalInt.empty());
    }

    /** As a task's settings ask. */
    public ReplicaSet(Mapping mapping, Supplier<? extends ControlLaw> factory, Task<?> task, boolean parallel) {
        this(
                mapping,
                factory,
                task.protection() == Protection.NONE ? 1 : task.replicas(),
                task.checkpointInterval(),
                parallel,
                task.frameId());
    }

    /** @param lent whether workers borrow slots */
    private ReplicaSet(
            Mapping mapping,
            Supplier<? extends ControlLaw> factory,
            int count,
            int checkpointInterval,
            boolean lent,
            OptionalInt frameId) {
        Payload payload = frameId.isPresent() ? new Payload(mapping.outputs()) : null;
        catalog = mapping.layout().catalog;
        digest = new Digest(mapping.layout().room.reserved().objects());
        Supplier<ReplicaSlot> newSlot = () -> new ReplicaSlot(
                mapping,
                factory.get(),
                count > 1 ? checkpointInterval : -1,
                payload == null ? null : new Framer(payload, frameId.getAsInt()));
        slots = new ReplicaSlots(mapping, newSlot, count, lent || count == 1, repairs);
        initial = slots.get(slots.size() - 1).initial;
        frames = payload == null ? null : new Frames(payload);
        tables = slots.tables;
    }

    /** How many slots there are. */
    public int size() {
        return slots.size();
    }

    /** The set of the slots that are here. */
    public int all() {
        return slots.here();
    }

    public ReplicaSlot slot(int index) {
        return slots.get(index);
    }

    public Replica replica(int index) {
        return slots.get(index).replica;
    }

    /** The verified state as a sealed image, with the objects of the first replica that is here. It must have been {@linkplain #repair repaired}. */
    public Snapshot verified() {
        return slots.firstHolder().verified();
    }

    /** A copy of the verified state. */
    public StateStore store() {
        return slots.firstHolder().store;
    }

    /** One replica's copy. */
    public StateStore store(int index) {
        return slots.get(index).store;
    }

    /** The result that was committed last, until the next run. */
    public Image committed() {
        return slots.get(winner).image();
    }

    /** The state that the factory gave. */
    public Snapshot initial() {
        return initial;
    }

    /** Of the verified state, and the same in any process. */
    public long checksum() {
        return slots.keeper().store.checksum();
    }

    /** For a journal, before any job. */
    public void keepChecksum() {
        slots.keeper().store.keepChecksum();
    }

    /** Puts right any flipped bit in what the checksum is kept by. The state must have been repaired. */
    public void renewChecksum() {
        slots.keeper().store.recount();
    }

    /** Runs a job on one replica and the present core, from the verified state, and returns a {@link RunEnd}. */
    public long runOn(int core, int index, JobInputs job) {
        slots.get(index).moveTo(core);
        return run(index, job);
    }

    public long run(int index, JobInputs job) {
        if (slots.get(index).isStale() && !undo(index)) {
            return RunEnd.of(anotherCoreMayDoBetter(job) ? RunEnd.Kind.UNLOADED : RunEnd.Kind.DAMAGED, 0, 0);
        }
        slots.brief(job);
        return ended(index, slots.get(index).run(job));
    }

    /** Runs the rest of a job on one replica, from one of its checkpoints. */
    public long resume(int index, JobInputs job, int step) {
        return ended(index, slots.get(index).resume(job, step));
    }

    /** Notes how a slot's run of the present job has ended, and returns that. */
    public long ended(int index, long end) {
        if (frames != null && end == RunEnd.COMPLETED) {
            frames.ran(slots.get(index));
        }
        return end;
    }

    /** Gives up what a replica has done since the verified state. One that is elsewhere does so when it is next used. */
    public void discard(int index) {
        if (has(slots.here(), index)) {
            slots.get(index).discard();
        }
    }

    /** Mends the image of a completed run, if its seal is broken. False if that cannot be done. */
    public boolean mendResult(int index) {
        Replica replica = slots.get(index).replica;
        if (replica.image().isSound()) {
            return true;
        }
        repairs.note(Repairs.Place.RESULT);
        return replica.recapture();
    }

    /**
     * Makes a completed run's result a whole image. Changes that differ may yet be of equal states, since they rest on which objects are new, and on notes that have no
     * seal. So runs are told apart only by whole images.
     */
    public void makeWhole(int index) {
        ReplicaSlot slot = slots.get(index);
        if (mendResult(index) && !slot.replica.isWhole() && slot.replica.makeWhole() && frames != null) {
            frames.resealed(slot);
        }
    }

    /** Puts a slot that no worker is using back, on the present core, if it must be. False if that fails. */
    public boolean ready(int core, int index) {
        slots.recall(index);
        slots.get(index).discard();
        slots.get(index).moveTo(core);
        return !slots.get(index).isStale() || undo(index);
    }

    /** Makes the state that some replicas hold the verified one, and gives it to the others. At least one of them is here. */
    public void commit(int holders) {
        commit(holders, slots.get(first(holders & slots.here())).image().sealed);
    }

    /** The same, where the state must have this seal to be built on. */
    public void commit(int holders, long seal) {
        winner = first(holders & slots.here());
        if ((slots.here() & ~holders) != 0) {
            commitFrom(winner);
        } else {
            for (int rest = slots.here(); rest != 0; rest &= rest - 1) {
                slots.get(first(rest)).commit();
            }
            reordering = false;
        }
        slots.committed(holders, seal);
        unloadedJobs = 0;
    }

    private void commitFrom(int index) {
        ReplicaSlot source = slots.get(index);
        int others = slots.here() & ~(1 << index);
        boolean tablesKept = repair()
                && tables.mendAfter(
                        index, slots.here(), source.replica.wholeImage().constants());
        int followers = 0;
        for (int rest = others; rest != 0 && tablesKept; rest &= rest - 1) {
            ReplicaSlot slot = slots.get(first(rest));
            followers |= StateRestore.follow(slot.graph, slot.verified(), source.graph, source.verified())
                    ? Integer.lowestOneBit(rest)
                    : 0;
        }
        // The law's code has run since the vote. If the result cannot be mended, no copy of the state will be sound.
        mendResult(index);
        source.commit();
        reordering = false;
        for (int rest = others; rest != 0; rest &= rest - 1) {
            ReplicaSlot slot = slots.get(first(rest));
            slot.take(source.store);
            boolean followed = has(followers, first(rest)) && slot.store.isSound();
            if (followed) {
                slot.verified();
            }
            boolean holds = followed && slot.holdsVerified();
            slot.become(holds && !catalog.hasSavedState() ? Contents.VERIFIED : Contents.STALE);
            reordering |= followed && !holds && differsOnlyInOrder(slot.graph, slot.loaded());
        }
        if (reordering || !tablesKept) {
            source.become(Contents.STALE);
        }
    }

    /** Whether there are tables to {@link #scrub}. */
    public boolean hasTables() {
        return tables.any(slots.here());
    }

    /**
     * Checks a little of the tables after a commit. Returns whether one has become part of the verified state, because the law has
     * changed it.
     */
    public boolean scrub() {
        slots.recallUncommitted();
        for (int rest = slots.here(); rest != 0; rest &= rest - 1) {
            if (slots.get(first(rest)).isStale()) {
                return false;
            }
        }
        if (!tables.scrub(slots.here())) {
            return false;
        }
        boolean alike = true;
        for (int rest = slots.here(); rest != 0 && alike; rest &= rest - 1) {
            Replica replica = replica(first(rest));
            alike = replica.captureAndSeal()
                    && replica.image().sameAs(replica(first(slots.here())).image());
        }
        if (alike) {
            commit(slots.here());

        } else {
            tables.lose();
            slots.makeStale(slots.here());
        }
        return alike;
    }

    /** Returns a replica to the verified state, and reads it back to be sure. False if that fails. */
    public boolean undo(int index) {
        boolean back = putBack(index);
        slots.get(index).become(back ? Contents.VERIFIED : Contents.STALE);
        return back;
    }

    /** Mends each damaged copy of the verified image from a sound one. False if there is none. */
    public boolean repair() {
        return slots.repair();
    }

    /** As {@link ReplicaSlots#adopt}. While hash tables must be made anew, no replica may keep its own. */
    public void adopt(int index, long seal) {
        if (!reordering) {
            slots.adopt(index, seal);
        }
    }

    public boolean isReordering() {
        return reordering;
    }

    /** Makes the state that the factory gave the verified one. */
    public void reset() {
        slots.reset(initial.image.sealed);
        reordering = false;
        unloadedJobs = 0;
        tables.reset();
    }

    private boolean anotherCoreMayDoBetter(JobInputs job) {
        unloadedJobs += job.number == lastUnloadedJob ? 0 : 1;
        lastUnloadedJob = job.number;
        return repair() && !tables.isLost() && (catalog.hasSavedState() || unloadedJobs < MOST_UNLOADED_JOBS);
    }

    private boolean putBack(int index) {
        ReplicaSlot slot = slots.get(index);
        if (!slots.mendFor(index) || !slot.load(reordering)) {
            return false;
        } else if (slot.holdsVerified()) {
            return true;
        } else if (!differsOnlyInOrder(slot.graph, slot.loaded())) {
            return false;
        } else if (reordering) {
            slot.holds = slot.store.seal();
            return true;
        }
        reordering = true;
        for (int rest = slots.here(); rest != 0; rest &= rest - 1) {
            if (slots.get(first(rest)).has(Contents.VERIFIED)) {
                slots.get(first(rest)).become(Contents.STALE);
            }
        }
        return putBack(index);
    }

    private boolean differsOnlyInOrder(Graph graph, Image image) {
        return graph.image().length == image.length && digest.ofAnyOrder(graph.image()) == digest.ofAnyOrder(image);
    }
}
