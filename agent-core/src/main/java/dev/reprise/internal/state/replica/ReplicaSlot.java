package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import dev.reprise.internal.base.concurrent.Padded;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.ChangeTracker;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.StateStore;
import org.jspecify.annotations.Nullable;

/** A replica, with its own copies of the states that it may have to return to. One thread at a time, which need not be the task's. */
public final class ReplicaSlot extends Padded {
    final Replica replica;
    final Graph graph;
    final StateStore store;
    final Snapshot initial;
    final @Nullable Framer framer;

    /** The seal of the state that the replica holds, until it runs. */
    long holds;

    /** The ordinal of its {@link Contents}, because storing a reference costs the collector's barrier. */
    private int contents = Contents.VERIFIED.ordinal();

    private final ChangeTracker tracker;

    /** The verified state as a whole image, while the replica is put back. */
    private final Snapshot verified;

    private final Catalog catalog;
    private int lastCore;

    /**
     * What the replica's objects hold.
     *
     * <pre>
     *            run           discard
     * VERIFIED -------&gt; RESULT -------&gt; STALE
     *    ^    &lt;-------                    |
     *    |     commit                     |
     *    +--------------------------------+
     *                 put back
     * </pre>
     *
     * Any becomes stale if the verified state changes without it, or if it holds what another core has loaded.
     */
    enum Contents {
        VERIFIED,
        RESULT,
        STALE
    }

    /** @param checkpointInterval as a {@link Replica} takes it */
    ReplicaSlot(Mapping mapping, ControlLaw law, int checkpointInterval, @Nullable Framer framer) {
        this.framer = framer;
        catalog = mapping.layout().catalog;
        store = mapping.newStore(mapping.layout().room);
        replica = new Replica(mapping, law, checkpointInterval, store);
        tracker = requireNonNull(replica.tracker);
        graph = replica.graph();
        if (!graph.capture()) {
            throw Refusals.unreadable(graph.trouble(null));
        }
        graph.image().applySeal();
        verified = graph.newSnapshot(mapping.layout().room.reserved());
        initial = graph.snapshot();
        startFrom(initial);
        holds = store.seal();
        // So that the tracker has its room before a job needs that.
        if (tracker.captureAgain() && !mapping.layout().room.isSmall()) {
            graph.forget();
        }
    }

    boolean has(Contents some) {
        return contents == some.ordinal();
    }

    void become(Contents next) {
        contents = next.ordinal();
    }

    /** Whether the replica must be put back before it runs. */
    boolean isStale() {
        return has(Contents.STALE);
    }

    boolean hasSavedState() {
        return catalog.hasSavedState();
    }

    /** What the last completed run left. */
    public Image image() {
        return replica.image();
    }

    /**
     * Runs a job while the slot is lent, and touches nothing of the other replicas'. It gives {@link RunEnd.Kind#UNLOADED} where
     * putting the replica back needs their help.
     */
    public long runLent(int core, JobInputs job) {
        moveTo(core);
        if (isStale() && !(store.isSound() && load(false) && holdsVerified())) {
            return RunEnd.of(RunEnd.Kind.UNLOADED, 0, 0);
        }
        return run(job);
    }

    long run(JobInputs job) {
        long from = holds;
        holds = ~from;
        become(Contents.RESULT);
        return from == job.startSeal ? framed(replica.run(job), job) : RunEnd.of(RunEnd.Kind.UNLOADED, 0, 0);
    }

    /** Runs the rest of a job from one of the replica's checkpoints. */
    long resume(JobInputs job, int step) {
        return framed(replica.resume(job, step), job);
    }

    /** What one core has saved need not be what it left in the law, so another core takes only the verified words. */
    void moveTo(int core) {
        if (core != lastCore && catalog.hasSavedState()) {
            become(Contents.STALE);
        }
        lastCore = core;
    }

    /** Its last result is the verified state. If that has been damaged for good, the slot needs another's copy. */
    public void commit() {
        Image result = image();
        holds = result.sealed;
        if (!((result.isSound() || replica.recapture()) && store.apply(result))) {
            store.empty();
            tracker.unbind();
            become(Contents.STALE);
        } else if (replica.isWhole()) {
            tracker.bind(graph.current());
        }
        if (has(Contents.RESULT)) {
            become(Contents.VERIFIED);
        }
    }

    /** Makes a state that its own objects have held the verified one. */
    void startFrom(Snapshot own) {
        if (own.image.isSound() && store.apply(own.image)) {
            tracker.bind(own);
        } else {
            store.empty();
            tracker.unbind();
        }
    }

    /** Goes on to the state that a sound result of another replica leads to. */
    void take(Image result) {
        store.apply(result);
        tracker.unbind();
    }

    /** Takes another's verified state. */
    void take(StateStore other) {
        store.copyFrom(other);
        tracker.unbind();
    }

    /** Takes a sound copy of the state that it has already. */
    void mendFrom(StateStore other) {
        boolean same = store.has(other.seal());
        store.copyFrom(other);
        if (same) {
            tracker.suspend();
        } else {
            tracker.unbind();
        }
    }

    /** The verified state as a sealed image, with this replica's objects if they have held it. The store must be sound. The next call overwrites it. */
    Snapshot verified() {
        store.writeTo(verified.image);
        tracker.findObjects(verified);
        return verified;
    }

    /** The image that the last {@link #load} was given. */
    Image loaded() {
        return verified.image;
    }

    /** Gives up what the replica has done since the verified state. */
    void discard() {
        if (has(Contents.RESULT)) {
            become(Contents.STALE);
        }
    }

    /** Writes the verified state into the replica's objects. */
    boolean load(boolean reordering) {
        tracker.suspend();
        return (verified().count() > 0 && StateRestore.restore(graph, verified, reordering))
                || StateRestore.load(graph, verified.image, initial);
    }

    /** Reads the replica back, after {@link #load} or {@link #verified}. */
    boolean holdsVerified() {
        boolean same = StateRestore.holds(graph, verified.image);
        if (same) {
            // Where an object could not be written, the replica now has a new one.
            tracker.rebind(graph.current());
            verified.forgetObjects();
            holds = store.seal();
        }
        return same;
    }

    private long framed(long end, JobInputs job) {
        if (framer != null && end == RunEnd.COMPLETED) {
            framer.frame(image(), job.frameCounter, lastCore);
        }
        return end;
    }
}
