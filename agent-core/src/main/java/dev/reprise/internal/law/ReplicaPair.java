package dev.reprise.internal.law;

import dev.reprise.ControlLaw;
import dev.reprise.internal.formatone.Graph;
import dev.reprise.internal.formatone.Layout;
import dev.reprise.internal.formatone.Snapshot;
import dev.reprise.internal.recovery.Outcome;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The two replicas of a task, and its verified state. That state is kept twice, once with each replica's own objects,
 * and has a checksum, so either copy repairs the other. Between jobs both replicas hold it, unless they are stale.
 *
 * <p>A stale replica is put back just before it runs, and so on its own core. That may run the law's own load and save, and
 * one faulty core that did it for both could spoil them alike.
 */
public final class ReplicaPair {
    private final Layout layout;
    private final Replica[] replicas = new Replica[2];
    private final Snapshot[] verified = new Snapshot[2];
    private final Snapshot[] initial = new Snapshot[2];
    private final boolean[] stale = new boolean[2];
    private final int[] lastCore = new int[2];
    private final long initialChecksum;
    private long checksum;

    /** @param checkpointInterval as {@link Replica} takes it */
    public ReplicaPair(Mapping mapping, Supplier<? extends ControlLaw> factory, int checkpointInterval) {
        layout = mapping.layout();
        for (int i = 0; i < 2; i++) {
            replicas[i] = new Replica(mapping, factory.get(), checkpointInterval);
            if (!replicas[i].graph().capture()) {
                throw Refusals.varies(layout, replicas[i].graph().unmappedSignal(), Refusals.Check.INITIAL);
            }
            verified[i] = new Snapshot(layout);
            initial[i] = new Snapshot(layout);
            initial[i].copyFrom(replicas[i].graph().current());
        }
        if (!agree()) {
            throw Refusals.varies(layout, difference(), Refusals.Check.INITIAL);
        }
        commit();
        initialChecksum = checksum;
    }

    public Replica replica(int index) {
        return replicas[index];
    }

    /** The verified state, with the first replica's objects. */
    public Snapshot verified() {
        return verified[0];
    }

    /** One of the two copies of the verified image, for a harness to damage. */
    public long[] verifiedImage(int copy) {
        return verified[copy].words();
    }

    public long checksum() {
        return checksum;
    }

    /** Runs a job on one replica and the present core, from the verified state, and returns an {@link Outcome}. */
    public long runOn(int core, int index, Job job) {
        // What one core has saved need not be what it left in the law, so another core takes only the verified words.
        stale[index] |= layout.hasSavedState() && core != lastCore[index];
        lastCore[index] = core;
        return run(index, job);
    }

    long run(int index, Job job) {
        if (stale[index] && !undo(index)) {
            // Unless the law's own code had a part in that, no other core would do better.
            return Outcome.of(layout.hasSavedState() && repair() ? Outcome.Kind.UNLOADED : Outcome.Kind.DAMAGED, 0, 0);
        }
        return replicas[index].run(job);
    }

    /** Gives up what a replica has done since the verified state. */
    public void discard(int index) {
        stale[index] = true;
    }

    /** Whether the two completed runs left the same outputs and state, bit for bit. */
    public boolean agree() {
        return Arrays.equals(replicas[0].image(), replicas[1].image());
    }

    /** The signal to name when they do not agree. */
    public int difference() {
        return layout.difference(replicas[0].image(), replicas[1].image());
    }

    /** Makes the state that both replicas hold the verified one. Their images mean nothing until they run again. */
    public void commit() {
        verified[0].takeFrom(replicas[0].graph().current());
        verified[1].takeFrom(replicas[1].graph().current());
        checksum = layout.checksum(verified[0].words());
    }

    /** Commits the state of the first replica, for a task that never runs the second. */
    public void commitFirst() {
        verified[0].copyFrom(replicas[0].graph().current());
        System.arraycopy(verified[0].words(), 0, verified[1].words(), 0, layout.words());
        checksum = layout.checksum(verified[0].words());
    }

    /** Commits one replica's state, and gives it to the other. */
    public void commitFrom(int winner) {
        Graph other = replicas[1 - winner].graph();
        verified[winner].copyFrom(replicas[winner].graph().current());
        checksum = layout.checksum(verified[winner].words());
        stale[1 - winner] = !load(other, verified[winner]) || layout.hasSavedState();
        verified[1 - winner].copyFrom(other.current());
        System.arraycopy(verified[winner].words(), 0, verified[1 - winner].words(), 0, layout.words());
    }

    /** Returns a replica to the verified state, and reads it back to be sure. False if that fails. */
    boolean undo(int index) {
        stale[index] = !putBack(index);
        return !stale[index];
    }

    private boolean putBack(int index) {
        if (!repair()) {
            return false;
        }
        Graph graph = replicas[index].graph();
        if (restore(graph, verified[index])) {
            return true;
        }
        // What cannot be written, such as a record, may itself be damaged. Loading makes a new one.
        if (load(graph, verified[index]) || load(graph, verified[1 - index])) {
            verified[index].copyFrom(graph.current());
            return true;
        }
        return false;
    }

    /** Makes the state that the factory gave the verified one. */
    public void reset() {
        for (int i = 0; i < 2; i++) {
            verified[i].copyFrom(initial[i]);
            stale[i] = true;
        }
        checksum = initialChecksum;
    }

    /** Mends a damaged copy of the verified image from the other. False if neither is sound. */
    public boolean repair() {
        long[] first = verified[0].words();
        long[] second = verified[1].words();
        if (Arrays.equals(first, second)) {
            checksum = layout.checksum(first);
        } else if (layout.checksum(first) == checksum) {
            System.arraycopy(first, 0, second, 0, first.length);
        } else if (layout.checksum(second) == checksum) {
            System.arraycopy(second, 0, first, 0, first.length);
        } else {
            return false;
        }
        return true;
    }

    // A law's own save and load run in these two, and may throw.
    static boolean restore(Graph graph, Snapshot snapshot) {
        try {
            graph.restore(snapshot);
            return graph.holds(snapshot.words());
        } catch (Throwable e) {
            return false;
        }
    }

    static boolean load(Graph graph, Snapshot snapshot) {
        try {
            return graph.load(snapshot);
        } catch (Throwable e) {
            return false;
        }
    }
}
