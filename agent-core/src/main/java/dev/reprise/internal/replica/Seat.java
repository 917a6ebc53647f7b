package dev.reprise.internal.replica;

import dev.reprise.ControlLaw;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.state.Catalog;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Snapshot;

/** A replica, with its own copies of the states that it may have to return to. One thread at a time, which need not be the task's. */
public final class Seat {
    final Replica replica;
    final Graph graph;
    final Snapshot verified;
    final Snapshot initial;

    /** Whether the replica must be put back before it runs, and whether it has run since the verified state. */
    boolean stale;

    boolean ran;

    private final Catalog catalog;
    private int lastCore;

    /** @param checkpointInterval as a {@link Replica} takes it */
    Seat(Mapping mapping, ControlLaw law, int checkpointInterval) {
        catalog = mapping.layout().catalog;
        replica = new Replica(mapping, law, checkpointInterval);
        graph = replica.graph();
        if (!graph.capture()) {
            throw Refusals.unreadable(graph.trouble(null));
        }
        graph.image().applySeal();
        verified = graph.snapshot();
        initial = graph.snapshot();
    }

    boolean hasSavedState() {
        return catalog.hasSavedState();
    }

    /** What the last completed run left. */
    public Image image() {
        return graph.image();
    }

    /**
     * Runs a job while the seat is lent, and touches nothing of the other replicas'. It gives {@link RunEnd.Kind#UNLOADED} where
     * putting the replica back needs their help.
     *
     * @param commitFirst whether its last result has become the verified state
     */
    public long runLent(boolean commitFirst, int core, JobInputs job) {
        if (commitFirst) {
            commit();
        }
        moveTo(core);
        if (stale && !(verified.image.isSound() && load(false) && holdsVerified())) {
            return RunEnd.of(RunEnd.Kind.UNLOADED, 0, 0);
        }
        return run(job);
    }

    long run(JobInputs job) {
        stale = false;
        ran = true;
        return replica.run(job);
    }

    /** What one core has saved need not be what it left in the law, so another core takes only the verified words. */
    void moveTo(int core) {
        stale |= core != lastCore && catalog.hasSavedState();
        lastCore = core;
    }

    /** Its last result is the verified state. Its image means nothing until it runs again. */
    void commit() {
        graph.moveTo(verified);
        ran = false;
    }

    /** Gives up what the replica has done since the verified state. */
    void discard() {
        stale |= ran;
    }

    /** Writes the verified state into the replica's objects. */
    boolean load(boolean reordering) {
        return Undoing.restore(graph, verified, reordering) || Undoing.load(graph, verified.image, initial);
    }

    /** Reads the replica back, after {@link #load}. */
    boolean holdsVerified() {
        boolean holds = Undoing.holds(graph, verified.image);
        if (holds) {
            // Where an object could not be written, the replica now has a new one.
            verified.copyFrom(graph.current());
        }
        return holds;
    }
}
