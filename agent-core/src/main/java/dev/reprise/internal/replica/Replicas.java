package dev.reprise.internal.replica;

import dev.reprise.ControlLaw;
import dev.reprise.internal.image.Digest;
import dev.reprise.internal.image.Image;
import dev.reprise.internal.state.Catalog;
import dev.reprise.internal.state.Graph;
import dev.reprise.internal.state.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The two replicas of a task, and its verified state. That state is kept twice, once with each replica's own objects, and has a seal, so
 * either copy repairs the other. Between jobs both replicas hold it, unless they are stale.
 *
 * <p>A stale replica is put back just before it runs, and so on its own core. That may run the law's own comparators, load and save, and
 * one faulty core that did it for both could spoil them alike.
 */
public final class Replicas {
    /** In how many jobs in a row no core may be able to put a replica back, before the state counts as lost. */
    private static final int MOST_UNLOADED_JOBS = 3;

    public final TableCare tables;
    private final Catalog catalog;
    private final Replica[] replicas = new Replica[2];
    private final Snapshot[] verified = new Snapshot[2];
    private final Snapshot[] initial = new Snapshot[2];
    private final boolean[] stale = new boolean[2];
    private final boolean[] ran = new boolean[2];
    private final int[] lastCore = new int[2];
    private final Digest digest;
    private final long initialSeal;
    private long seal;
    /** Set when a hash table's order cannot be put back, until the next commit. Both replicas then make theirs anew, alike. */
    private boolean reordering;

    private long lastUnloadedJob = -1;
    private int unloadedJobs;

    /** @param checkpointInterval as {@link Replica} takes it; -1 for a task that never runs the second */
    public Replicas(Mapping mapping, Supplier<? extends ControlLaw> factory, int checkpointInterval) {
        catalog = mapping.layout().catalog;
        digest = new Digest(mapping.layout().room.objects());
        for (int i = 0; i < 2; i++) {
            replicas[i] = new Replica(mapping, factory.get(), checkpointInterval);
            Graph graph = replicas[i].graph();
            if (!graph.capture()) {
                throw Refusals.unreadable(graph.trouble(null));
            }
            verified[i] = graph.newSnapshot();
            initial[i] = graph.snapshot();
        }
        if (!agree()) {
            throw Refusals.varies(
                    new Differences(mapping).path(replicas[0].image(), replicas[1].image()), Refusals.Check.INITIAL);
        }
        tables = new TableCare(mapping, replicas[0].graph(), checkpointInterval < 0 ? null : replicas[1].graph());
        commit();
        initialSeal = seal;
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
        return verified[copy].image.words;
    }

    /** The state that the factory gave, with the first replica's objects. */
    public Snapshot initial() {
        return initial[0];
    }

    /** Of the verified state, and the same in any process. */
    public long checksum() {
        return verified[0].image.unordered ? digest.portable(verified[0].image) : seal;
    }

    /** Runs a job on one replica and the present core, from the verified state, and returns an {@link RunEnd}. */
    public long runOn(int core, int index, JobInputs job) {
        // What one core has saved need not be what it left in the law, so another core takes only the verified words.
        stale[index] |= core != lastCore[index] && catalog.hasSavedState();
        lastCore[index] = core;
        return run(index, job);
    }

    public long run(int index, JobInputs job) {
        if (stale[index] && !undo(index)) {
            return RunEnd.of(anotherCoreMayDoBetter(job) ? RunEnd.Kind.UNLOADED : RunEnd.Kind.DAMAGED, 0, 0);
        }
        ran[index] = true;
        return replicas[index].run(job);
    }

    /** Gives up what a replica has done since the verified state. */
    public void discard(int index) {
        stale[index] |= ran[index];
    }

    /** Whether the two completed runs left the same outputs and state, bit for bit. */
    public boolean agree() {
        Image first = replicas[0].image();
        Image second = replicas[1].image();
        return Arrays.equals(first.words, 0, first.length, second.words, 0, second.length);
    }

    /** Makes the state that both replicas hold the verified one. Their images mean nothing until they run again. */
    public void commit() {
        replicas[0].graph().moveTo(verified[0]);
        replicas[1].graph().moveTo(verified[1]);
        committed(0);
    }

    /** Commits the state of the first replica, for a task that never runs the second. */
    public void commitFirst() {
        replicas[0].graph().moveTo(verified[0]);
        verified[1].image.copyFrom(verified[0].image);
        committed(0);
    }

    /** Commits one replica's state, and gives it to the other. */
    public void commitFrom(int winner) {
        int loser = 1 - winner;
        Graph other = replicas[loser].graph();
        Image result = replicas[winner].image();
        boolean tablesKept = repair() && tables.mendAfter(winner, result);
        boolean followed = tablesKept && follow(winner) && holds(other, result);
        verified[winner].copyFrom(replicas[winner].graph().current());
        if (followed) {
            verified[loser].copyFrom(other.current());
        } else {
            verified[loser].holdWithoutObjects(result);
        }
        committed(winner);
        reordering = !followed && tablesKept && differsOnlyInOrder(other, result);
        stale[loser] = !followed || catalog.hasSavedState();
        stale[winner] = reordering || !tablesKept;
    }

    /**
     * Checks a little of the tables, after a commit. Returns whether one has become part of the verified state, because the law has
     * changed it.
     */
    public boolean scrub() {
        if (stale[0] || stale[1] || !tables.scrub()) {
            return false;
        }
        boolean twice = tables.hasTwoCopies();
        if (!replicas[0].captureWreckage() || (twice && !(replicas[1].captureWreckage() && agree()))) {
            tables.lose();
            Arrays.fill(stale, true);
            return false;
        } else if (twice) {
            commit();
        } else {
            commitFirst();
        }
        return true;
    }

    /** Returns a replica to the verified state, and reads it back to be sure. False if that fails. */
    public boolean undo(int index) {
        stale[index] = !putBack(index);
        return !stale[index];
    }

    public boolean isReordering() {
        return reordering;
    }

    /** Makes the state that the factory gave the verified one. */
    public void reset() {
        for (int i = 0; i < 2; i++) {
            verified[i].copyFrom(initial[i]);
            stale[i] = true;
        }
        seal = initialSeal;
        reordering = false;
        unloadedJobs = 0;
        tables.reset();
    }

    /** Mends a damaged copy of the verified image from the other. False if neither is sound. */
    public boolean repair() {
        Image first = verified[0].image;
        Image second = verified[1].image;
        if (Arrays.equals(first.words, 0, first.length, second.words, 0, second.length)) {
            seal = first.seal();
        } else if (first.seal() == seal) {
            second.copyFrom(first);
        } else if (second.seal() == seal) {
            first.copyFrom(second);
        } else {
            return false;
        }
        return true;
    }

    private void committed(int source) {
        seal = verified[source].image.seal();
        ran[0] = false;
        ran[1] = false;
        reordering = false;
        unloadedJobs = 0;
    }

    private boolean anotherCoreMayDoBetter(JobInputs job) {
        unloadedJobs += job.number == lastUnloadedJob ? 0 : 1;
        lastUnloadedJob = job.number;
        return repair() && !tables.isLost() && (catalog.hasSavedState() || unloadedJobs < MOST_UNLOADED_JOBS);
    }

    private boolean putBack(int index) {
        Image image = verified[index].image;
        Graph graph = replicas[index].graph();
        if (!repair() || !tables.mend(index, image)) {
            return false;
        }
        boolean loaded = restore(graph, verified[index], reordering) || load(graph, image, initial[index]);
        if (loaded && holds(graph, image)) {
            // Where an object could not be written, the replica now has a new one.
            verified[index].copyFrom(graph.current());
            return true;
        } else if (!loaded || !differsOnlyInOrder(graph, image)) {
            return false;
        } else if (reordering) {
            return true;
        }
        reordering = true;
        stale[1 - index] |= !ran[1 - index];
        return putBack(index);
    }

    private boolean differsOnlyInOrder(Graph graph, Image image) {
        return graph.image().length == image.length && digest.ofAnyOrder(graph.image()) == digest.ofAnyOrder(image);
    }

    // The law's own code runs in these, and may throw.

    private boolean follow(int winner) {
        try {
            replicas[1 - winner]
                    .graph()
                    .loading()
                    .follow(replicas[winner].graph(), verified[winner], verified[1 - winner]);
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    private static boolean restore(Graph graph, Snapshot snapshot, boolean afresh) {
        try {
            graph.loading().restore(snapshot, afresh);
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    private static boolean load(Graph graph, Image image, Snapshot own) {
        try {
            graph.loading().load(image, own, List.of());
            return true;
        } catch (Throwable e) {
            return false;
        }
    }

    private static boolean holds(Graph graph, Image image) {
        try {
            return graph.loading().holds(image);
        } catch (Throwable e) {
            return false;
        }
    }
}
