package dev.reprise.internal.replica;

import dev.reprise.ControlLaw;
import dev.reprise.Placement;
import dev.reprise.Protection;
import dev.reprise.Task;
import dev.reprise.internal.image.Digest;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.state.Catalog;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Snapshot;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A task's replicas, and its verified state. That state is kept once for each replica, with that one's own objects, and at least twice.
 * Each copy is sealed, so a sound one mends the others. Between jobs every replica holds it, unless it is stale. The task's thread.
 *
 * <p>A stale replica is put back just before it runs, and so on its own core. That may run the law's own comparators, load and save, and
 * one faulty core that did it for all could spoil them alike.
 *
 * <p>Only the seats that are <em>here</em> are touched. One that is lent to a worker, or set aside, falls behind at the next commit, and
 * takes the verified state when it is recalled. Where fewer than two may be here, a last seat is the <em>reserve</em>, which always has a
 * copy of that state. A set of seats is an {@code int}, with one bit for each.
 */
public final class Replicas {
    /** In how many jobs in a row no core may be able to put a replica back, before the state counts as lost. */
    private static final int MOST_UNLOADED_JOBS = 3;

    public final TableCare tables;
    public final Repairs repairs = new Repairs();

    /** Null unless the task sends frames. */
    public final @Nullable Frames frames;

    private final Catalog catalog;
    private final Supplier<Seat> newSeat;
    private final Seat[] seats;
    private final Snapshot initial;
    private final int reserve;
    private final Digest digest;

    /**
     * The seal of the verified state, kept apart from every copy of it. Each run checks for itself that it starts from that state, so a fault
     * that cuts a commit or a reset short cannot leave the replicas agreeing on another.
     */
    private long pledge;

    private int here;

    /** The seats elsewhere whose last result is the verified state, and which have yet to commit it. */
    private int owed;

    /** The seats elsewhere that have missed a change of the verified state. */
    private int behind;

    /** Set when a hash table's order cannot be put back, until the next commit. All replicas then make theirs anew, alike. */
    private boolean reordering;

    private long lastUnloadedJob = -1;
    private int unloadedJobs;

    /**
     * @param count how many run each job
     * @param checkpointInterval the steps between checkpoints, or 0 for none
     */
    public Replicas(Mapping mapping, Supplier<? extends ControlLaw> factory, int count, int checkpointInterval) {
        this(mapping, factory, count, checkpointInterval, false, OptionalInt.empty());
    }

    /** As a task's settings ask. */
    public Replicas(Mapping mapping, Supplier<? extends ControlLaw> factory, Task<?> task) {
        this(
                mapping,
                factory,
                task.protection() == Protection.NONE ? 1 : task.replicas(),
                task.checkpointInterval(),
                task.placement() == Placement.PARALLEL,
                task.frameId());
    }

    /** @param lent whether workers borrow seats */
    private Replicas(
            Mapping mapping,
            Supplier<? extends ControlLaw> factory,
            int count,
            int checkpointInterval,
            boolean lent,
            OptionalInt frameId) {
        Payload payload = frameId.isPresent() ? new Payload(mapping.outputs()) : null;
        catalog = mapping.layout().catalog;
        digest = new Digest(mapping.layout().room.objects());
        newSeat = () -> new Seat(
                mapping,
                factory.get(),
                count > 1 ? checkpointInterval : -1,
                payload == null ? null : new Framer(payload, frameId.getAsInt()));
        here = (1 << count) - 1;
        reserve = lent || count == 1 ? 1 << count : 0;
        seats = new Seat[Integer.bitCount(here | reserve)];
        Arrays.setAll(seats, i -> newSeat.get());
        initial = seats[seats.length - 1].initial;
        for (Seat seat : seats) {
            if (!seat.initial.image.sameAs(initial.image)) {
                throw Refusals.varies(
                        new Differences(mapping).path(seat.initial.image, initial.image), Refusals.Check.INITIAL);
            }
        }
        pledge = initial.image.sealed;
        frames = payload == null ? null : new Frames(payload);
        tables = new TableCare(mapping, Stream.of(seats).map(seat -> seat.graph).toList());
    }

    /** How many seats there are. */
    public int size() {
        return seats.length;
    }

    /** The set of the seats that are here. */
    public int all() {
        return here;
    }

    public Seat seat(int index) {
        return seats[index];
    }

    public Replica replica(int index) {
        return seats[index].replica;
    }

    /** The verified state, with the objects of the first replica that is here. */
    public Snapshot verified() {
        return seats[first(here | reserve)].verified;
    }

    /** The verified state, with one replica's objects. */
    public Snapshot verified(int index) {
        return seats[index].verified;
    }

    /** The state that the factory gave. */
    public Snapshot initial() {
        return initial;
    }

    /** Of the verified state, and the same in any process. */
    public long checksum() {
        Image image = verified().image;
        return image.unordered && repair() ? digest.portable(image) : image.sealed;
    }

    /** Runs a job on one replica and the present core, from the verified state, and returns a {@link RunEnd}. */
    public long runOn(int core, int index, JobInputs job) {
        seats[index].moveTo(core);
        return run(index, job);
    }

    public long run(int index, JobInputs job) {
        if (seats[index].stale && !undo(index)) {
            return RunEnd.of(anotherCoreMayDoBetter(job) ? RunEnd.Kind.UNLOADED : RunEnd.Kind.DAMAGED, 0, 0);
        }
        brief(job);
        return ended(index, seats[index].run(job));
    }

    /** Runs the rest of a job on one replica, from one of its checkpoints. */
    public long resume(int index, JobInputs job, int step) {
        return ended(index, seats[index].resume(job, step));
    }

    /** Tells a run which state it must start from. */
    public void brief(JobInputs job) {
        job.startSeal = pledge;
    }

    /** Notes how a seat's run of the present job has ended, and returns that. */
    public long ended(int index, long end) {
        if (frames != null && end == RunEnd.COMPLETED) {
            frames.ran(seats[index]);
        }
        return end;
    }

    /** Gives up what a replica has done since the verified state. One that is elsewhere does so when it is next used. */
    public void discard(int index) {
        if (has(here, index)) {
            seats[index].discard();
        }
    }

    /** Mends the image of a completed run, if its seal is broken. False if that cannot be done. */
    public boolean mendResult(int index) {
        Replica replica = seats[index].replica;
        if (replica.image().isSound()) {
            return true;
        }
        repairs.note(Repairs.Place.RESULT);
        return replica.recapture();
    }

    /** Lends a seat whose last result is the verified state, without touching it. False if it is not such a seat. */
    public boolean lendUncommitted(int index) {
        boolean uncommitted = has(owed, index);
        owed &= ~(1 << index);

        return uncommitted;
    }

    /** Lends any other seat that no worker is using. False if it cannot be put back, and then it is here. */
    public boolean lend(int index) {
        boolean ready = mendBeforeLending(index);
        here &= ready ? ~(1 << index) : ~0;
        return ready;
    }

    /** Does what the other replicas must do for a seat that no worker is using, while they are here. False if it cannot be put back. */
    public boolean mendBeforeLending(int index) {
        if (has(owed, index)) {
            return true;
        }
        recall(index);
        seats[index].discard();
        return !seats[index].stale || mendFor(index);
    }

    /** Puts a seat that no worker is using back, on the present core, if it must be. False if that fails. */
    public boolean ready(int core, int index) {
        recall(index);
        seats[index].discard();
        seats[index].moveTo(core);
        return !seats[index].stale || undo(index);
    }

    /** Brings a seat here. No worker may be using it. */
    public void recall(int index) {
        Seat seat = seats[index];
        if (has(owed, index)) {
            owed &= ~(1 << index);
            seat.commit();
        } else if (has(behind, index)) {
            recallOwed();
            tables.admit(index, here, verified().image);
            repair();
            if (!has(reserve, index)) {
                seat.verified.holdWithoutObjects(verified().image);
            }
            seat.stale = true;
            behind &= ~(1 << index);
        }
        here |= 1 << index;
    }

    /** Sets aside the seats that are here, but for these. */
    public void keepOnly(int wanted) {
        here &= wanted;
    }

    /** A worker has ended too late for the vote, with a result of this seal. If that is the verified state, its seat is not behind. */
    public void adopt(int index, long seal) {
        if (has(behind, index) && seal == verified().image.sealed && !reordering) {
            behind &= ~(1 << index);
            owed |= 1 << index;
        }
    }

    /** A seat to put in the place of one that a worker has kept. Any thread. */
    public Seat newSeat() {
        return newSeat.get();
    }

    /** Gives up a lent seat for good. */
    public void replace(int index, Seat seat) {
        seats[index] = seat;
        behind |= 1 << index;
        tables.replace(index, seat.graph);
    }

    /** Makes the state that some replicas hold the verified one, and gives it to the others. At least one of them is here. */
    public void commit(int holders) {
        commit(holders, seats[first(holders & here)].image().sealed);
    }

    /** The same, where the state must have this seal to be built on. */
    public void commit(int holders, long seal) {
        if ((here & ~holders) != 0) {
            commitFrom(first(holders & here));
        } else {
            for (int rest = here; rest != 0; rest &= rest - 1) {
                seats[first(rest)].commit();
            }
            reordering = false;
        }
        if ((reserve & ~here) != 0) {
            seats[first(reserve)].verified.holdWithoutObjects(verified().image);
        }
        pledge = seal;
        owed = holders & ~here;
        behind = elsewhere() & ~owed;
        unloadedJobs = 0;
    }

    private void commitFrom(int index) {
        Seat winner = seats[index];
        Image result = winner.replica.image();
        boolean tablesKept = repair() && tables.mendAfter(index, here, result);
        int followers = 0;
        for (int rest = here & ~(1 << index); rest != 0 && tablesKept; rest &= rest - 1) {
            Seat seat = seats[first(rest)];
            boolean follows = Undoing.follow(seat.graph, seat.verified, winner.graph, winner.verified)
                    && Undoing.holds(seat.graph, result);
            followers |= follows ? Integer.lowestOneBit(rest) : 0;
        }
        // The law's code has run since the vote. If the result cannot be mended, no copy of it will pass its seal.
        followers = result.isSound() ? followers : 0;
        mendResult(index);
        reordering = false;
        for (int rest = here; rest != 0; rest &= rest - 1) {
            Seat seat = seats[first(rest)];
            if (has(followers | 1 << index, first(rest))) {
                seat.verified.copyFrom(seat.graph.current());
                seat.holds = result.sealed;
                seat.stale = catalog.hasSavedState();
            } else {
                seat.verified.holdWithoutObjects(result);
                seat.stale = true;
                reordering |= tablesKept && differsOnlyInOrder(seat.graph, result);
            }
            seat.ran = false;
        }
        winner.stale = reordering || !tablesKept;
    }

    /** Whether there are tables to {@link #scrub}. */
    public boolean hasTables() {
        return tables.any(here);
    }

    /**
     * Checks a little of the tables, after a commit. Returns whether one has become part of the verified state, because the law has
     * changed it.
     */
    public boolean scrub() {
        recallOwed();
        for (int rest = here; rest != 0; rest &= rest - 1) {
            if (seats[first(rest)].stale) {
                return false;
            }
        }
        if (!tables.scrub(here)) {
            return false;
        }
        boolean alike = true;
        for (int rest = here; rest != 0 && alike; rest &= rest - 1) {
            Replica replica = replica(first(rest));
            alike = replica.captureAndSeal()
                    && replica.image().sameAs(replica(first(here)).image());
        }
        if (alike) {
            commit(here);

        } else {
            tables.lose();
            makeStale(here);
        }
        return alike;
    }

    /** Returns a replica to the verified state, and reads it back to be sure. False if that fails. */
    public boolean undo(int index) {
        seats[index].stale = !putBack(index);
        return !seats[index].stale;
    }

    public boolean isReordering() {
        return reordering;
    }

    /** Makes the state that the factory gave the verified one. */
    public void reset() {
        pledge = initial.image.sealed;
        recallOwed();
        for (int rest = here | reserve; rest != 0; rest &= rest - 1) {
            seats[first(rest)].verified.copyFrom(seats[first(rest)].initial);
        }
        // A damaged copy of that state is mended too, but only from one that has its seal.
        for (int rest = repair() ? here | reserve : 0; rest != 0; rest &= rest - 1) {
            Seat seat = seats[first(rest)];
            if (!seat.initial.image.isSound() && seat.initial.image.sealed == seat.verified.image.sealed) {
                seat.initial.image.copyFrom(seat.verified.image);
            }
        }
        makeStale(here);
        reordering = false;
        unloadedJobs = 0;
        tables.reset();
    }

    /** Mends each damaged copy of the verified image from a sound one. False if there is none. */
    public boolean repair() {
        for (int sources = here | reserve; sources != 0; sources &= sources - 1) {
            Image sound = seats[first(sources)].verified.image;
            if (sound.sealed == pledge && sound.isSound()) {
                for (int rest = here | reserve; rest != 0; rest &= rest - 1) {
                    Image copy = seats[first(rest)].verified.image;
                    if (copy.sealed != sound.sealed || !copy.sameAs(sound)) {
                        copy.copyFrom(sound);
                        repairs.note(Repairs.Place.STATE);
                    }
                }
                return true;
            }
        }
        return false;
    }

    /** The verified state is about to be replaced, without a job, by one of this seal. */
    void pledge(long seal) {
        pledge = seal;
    }

    private void recallOwed() {
        while (owed != 0) {
            recall(first(owed));
        }
    }

    /** These seats must be put back before they run, and so must all that are elsewhere. */
    private void makeStale(int set) {
        for (int rest = set; rest != 0; rest &= rest - 1) {
            seats[first(rest)].stale = true;
        }
        owed = 0;
        behind = elsewhere();
    }

    private int elsewhere() {
        return ((1 << seats.length) - 1) & ~here;
    }

    private boolean anotherCoreMayDoBetter(JobInputs job) {
        unloadedJobs += job.number == lastUnloadedJob ? 0 : 1;
        lastUnloadedJob = job.number;
        return repair() && !tables.isLost() && (catalog.hasSavedState() || unloadedJobs < MOST_UNLOADED_JOBS);
    }

    /** The part of putting a replica back that needs the others. */
    private boolean mendFor(int index) {
        recallOwed();
        return repair() && tables.mend(index, here, seats[index].verified.image);
    }

    private boolean putBack(int index) {
        Seat seat = seats[index];
        if (!mendFor(index) || !seat.load(reordering)) {
            return false;
        } else if (seat.holdsVerified()) {
            return true;
        } else if (!differsOnlyInOrder(seat.graph, seat.verified.image)) {
            return false;
        } else if (reordering) {
            seat.holds = seat.verified.image.sealed;
            return true;
        }
        reordering = true;
        for (int rest = here; rest != 0; rest &= rest - 1) {
            seats[first(rest)].stale |= !seats[first(rest)].ran;
        }
        return putBack(index);
    }

    private boolean differsOnlyInOrder(Graph graph, Image image) {
        return graph.image().length == image.length && digest.ofAnyOrder(graph.image()) == digest.ofAnyOrder(image);
    }

    static int first(int set) {
        return Integer.numberOfTrailingZeros(set);
    }

    static boolean has(int set, int index) {
        return (set & 1 << index) != 0;
    }
}
