package dev.reprise.internal.replica;

import dev.reprise.ControlLaw;
import dev.reprise.internal.image.Digest;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.state.Catalog;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Snapshot;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A task's replicas, and its verified state. That state is kept once for each replica, with that one's own objects, and at least twice.
 * Each copy is sealed, so a sound one mends the others. Between jobs every replica holds it, unless it is stale.
 *
 * <p>A stale replica is put back just before it runs, and so on its own core. That may run the law's own comparators, load and save, and
 * one faulty core that did it for all could spoil them alike.
 *
 * <p>A set of replicas is an {@code int}, with one bit for each.
 */
public final class Replicas {
    /** In how many jobs in a row no core may be able to put a replica back, before the state counts as lost. */
    private static final int MOST_UNLOADED_JOBS = 3;

    public final TableCare tables;
    public final Repairs repairs = new Repairs();

    private final Catalog catalog;
    private final Seat[] seats;
    private final int count;
    private final Digest digest;

    /** Set when a hash table's order cannot be put back, until the next commit. All replicas then make theirs anew, alike. */
    private boolean reordering;

    private long lastUnloadedJob = -1;
    private int unloadedJobs;

    /** A replica, and its copies of the states that it may have to return to. */
    private static final class Seat {
        final Replica replica;
        final Graph graph;
        final Snapshot verified;
        final Snapshot initial;
        boolean stale;
        boolean ran;
        int lastCore;

        Seat(Replica replica) {
            this.replica = replica;
            graph = replica.graph();
            if (!graph.capture()) {
                throw Refusals.unreadable(graph.trouble(null));
            }
            graph.image().applySeal();
            verified = graph.snapshot();
            initial = graph.snapshot();
        }
    }

    /**
     * @param count how many run each job
     * @param checkpointInterval the steps between checkpoints, or 0 for none
     */
    public Replicas(Mapping mapping, Supplier<? extends ControlLaw> factory, int count, int checkpointInterval) {
        this.count = count;
        catalog = mapping.layout().catalog;
        digest = new Digest(mapping.layout().room.objects());
        seats = new Seat[Math.max(2, count)];
        Arrays.setAll(seats, i -> new Seat(new Replica(mapping, factory.get(), count > 1 ? checkpointInterval : -1)));
        for (Seat seat : seats) {
            if (!seat.initial.image.sameAs(initial().image)) {
                throw Refusals.varies(
                        new Differences(mapping).path(initial().image, seat.initial.image), Refusals.Check.INITIAL);
            }
        }
        tables = new TableCare(
                mapping, Stream.of(seats).limit(count).map(seat -> seat.graph).toList());
    }

    /** The set of them all. */
    public int all() {
        return (1 << count) - 1;
    }

    public Replica replica(int index) {
        return seats[index].replica;
    }

    /** The verified state, with the first replica's objects. */
    public Snapshot verified() {
        return seats[0].verified;
    }

    /** The verified state, with one replica's objects. */
    public Snapshot verified(int index) {
        return seats[index].verified;
    }

    /** The state that the factory gave, with the first replica's objects. */
    public Snapshot initial() {
        return seats[0].initial;
    }

    /** Of the verified state, and the same in any process. */
    public long checksum() {
        Image image = verified().image;
        return image.unordered && repair() ? digest.portable(image) : image.sealed;
    }

    /** Runs a job on one replica and the present core, from the verified state, and returns a {@link RunEnd}. */
    public long runOn(int core, int index, JobInputs job) {
        Seat seat = seats[index];
        // What one core has saved need not be what it left in the law, so another core takes only the verified words.
        seat.stale |= core != seat.lastCore && catalog.hasSavedState();
        seat.lastCore = core;
        return run(index, job);
    }

    public long run(int index, JobInputs job) {
        Seat seat = seats[index];
        if (seat.stale && !undo(index)) {
            return RunEnd.of(anotherCoreMayDoBetter(job) ? RunEnd.Kind.UNLOADED : RunEnd.Kind.DAMAGED, 0, 0);
        }
        seat.ran = true;
        return seat.replica.run(job);
    }

    /** Gives up what a replica has done since the verified state. */
    public void discard(int index) {
        seats[index].stale |= seats[index].ran;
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

    /** Makes the state that some replicas hold the verified one, and gives it to the others. Their images mean nothing until they run again. */
    public void commit(int holders) {
        if (holders != all()) {
            commitFrom(Integer.numberOfTrailingZeros(holders));
            return;
        }
        for (int i = 0; i < count; i++) {
            seats[i].graph.moveTo(seats[i].verified);
        }
        if (count < seats.length) {
            seats[count].verified.image.copyFrom(verified().image);
        }
        reordering = false;
        committed();
    }

    private void commitFrom(int index) {
        Seat winner = seats[index];
        Image result = winner.replica.image();
        boolean tablesKept = repair() && tables.mendAfter(index, result);
        int followers = 0;
        for (int i = 0; i < count; i++) {
            boolean follows = i != index
                    && tablesKept
                    && Undoing.follow(seats[i].graph, seats[i].verified, winner.graph, winner.verified)
                    && Undoing.holds(seats[i].graph, result);
            followers |= follows ? 1 << i : 0;
        }
        // The law's code has run since the vote. If the result cannot be mended, no copy of it will pass its seal.
        followers = result.isSound() ? followers : 0;
        mendResult(index);
        reordering = false;
        for (int i = 0; i < count; i++) {
            Seat seat = seats[i];
            if (i == index || (followers & 1 << i) != 0) {
                seat.verified.copyFrom(seat.graph.current());
                seat.stale = catalog.hasSavedState();
            } else {
                seat.verified.holdWithoutObjects(result);
                seat.stale = true;
                reordering |= tablesKept && differsOnlyInOrder(seat.graph, result);
            }
        }
        winner.stale = reordering || !tablesKept;
        committed();
    }

    /**
     * Checks a little of the tables, after a commit. Returns whether one has become part of the verified state, because the law has
     * changed it.
     */
    public boolean scrub() {
        for (int i = 0; i < count; i++) {
            if (seats[i].stale) {
                return false;
            }
        }
        if (!tables.scrub()) {
            return false;
        }
        boolean alike = true;
        for (int i = 0; i < count; i++) {
            alike = alike
                    && seats[i].replica.captureAndSeal()
                    && seats[i].replica.image().sameAs(seats[0].replica.image());
        }
        if (alike) {
            commit(all());
        } else {
            tables.lose();
            for (Seat seat : seats) {
                seat.stale = true;
            }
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
        for (Seat seat : seats) {
            seat.verified.copyFrom(seat.initial);
            seat.stale = true;
        }
        if (repair()) {
            for (Seat seat : seats) {
                seat.initial.image.copyFrom(seat.verified.image);
            }
        }
        reordering = false;
        unloadedJobs = 0;
        tables.reset();
    }

    /** Mends each damaged copy of the verified image from a sound one. False if there is none. */
    public boolean repair() {
        for (Seat source : seats) {
            Image sound = source.verified.image;
            if (sound.isSound()) {
                for (Seat seat : seats) {
                    if (seat.verified.image.sealed != sound.sealed || !seat.verified.image.sameAs(sound)) {
                        seat.verified.image.copyFrom(sound);
                        repairs.note(Repairs.Place.STATE);
                    }
                }
                return true;
            }
        }
        return false;
    }

    private void committed() {
        for (Seat seat : seats) {
            seat.ran = false;
        }
        unloadedJobs = 0;
    }

    private boolean anotherCoreMayDoBetter(JobInputs job) {
        unloadedJobs += job.number == lastUnloadedJob ? 0 : 1;
        lastUnloadedJob = job.number;
        return repair() && !tables.isLost() && (catalog.hasSavedState() || unloadedJobs < MOST_UNLOADED_JOBS);
    }

    private boolean putBack(int index) {
        Seat seat = seats[index];
        Image image = seat.verified.image;
        if (!repair() || !tables.mend(index, image)) {
            return false;
        }
        boolean loaded =
                Undoing.restore(seat.graph, seat.verified, reordering) || Undoing.load(seat.graph, image, seat.initial);
        if (loaded && Undoing.holds(seat.graph, image)) {
            // Where an object could not be written, the replica now has a new one.
            seat.verified.copyFrom(seat.graph.current());
            return true;
        } else if (!loaded || !differsOnlyInOrder(seat.graph, image)) {
            return false;
        } else if (reordering) {
            return true;
        }
        reordering = true;
        for (Seat other : seats) {
            other.stale |= !other.ran;
        }
        return putBack(index);
    }

    private boolean differsOnlyInOrder(Graph graph, Image image) {
        return graph.image().length == image.length && digest.ofAnyOrder(graph.image()) == digest.ofAnyOrder(image);
    }
}
