package dev.reprise.internal.state.replica;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.graph.Table;
import dev.reprise.internal.state.graph.Unloadable;
import dev.reprise.internal.state.image.Digest;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.replica.ReplicaSlot.Contents;
import dev.reprise.internal.state.store.StateStore;

/**
 * An instance of a law that repeats recorded jobs as tests of a core. Where one job follows from the last, it just goes on, and costs what a run does. One thread
 * at a time.
 */
public final class TestReplica {
    private final ReplicaSlot slot;
    private final Graph graph;
    private final Catalog catalog;
    private final Digest digest;
    private long end;
    private boolean untested;

    public TestReplica(Mapping mapping, ControlLaw law) {
        slot = new ReplicaSlot(mapping, law, -1, null);
        graph = slot.graph;
        catalog = mapping.layout().catalog;
        digest = new Digest(mapping.layout().room.reserved().objects());
    }

    /** The state that its next run starts from. */
    public StateStore store() {
        return slot.store;
    }

    public Replica replica() {
        return slot.replica;
    }

    /** Whether its objects hold the state that the result with this seal left. */
    public boolean isAt(long seal) {
        return slot.store.has(seal) && slot.has(Contents.VERIFIED);
    }

    /** Its present state, to start from again. */
    public Snapshot snapshot() {
        graph.capture();
        graph.image().applySeal();
        return graph.snapshot();
    }

    public void startFrom(Snapshot own) {
        slot.startFrom(own);
        slot.become(Contents.STALE);
    }

    public void startFrom(StateStore state) {
        slot.take(state);
        slot.become(Contents.STALE);
    }

    /** Goes on to the state that a sound result leads to, with no run. */
    public void skip(Image result) {
        slot.take(result);
        slot.become(Contents.STALE);
    }

    /**
     * Gives its objects the store's state. False if a hash table's order could not be put back.
     *
     * @param afresh whether to make the hash tables anew, so that their order rests on the state alone, now and as they grow
     * @throws Unloadable if more than that could not be; or whatever the law's comparators or {@code SavedState} throw
     */
    public boolean putBack(boolean afresh) {
        slot.become(Contents.STALE);
        mendsTables();
        if (!slot.store.isSound() || !slot.load(false)) {
            throw Unloadable.malformed();
        }
        if (afresh && catalog.hasHashTables() && graph.capture()) {
            graph.loading().restore(graph.current(), true);
        }
        boolean exact = slot.holdsVerified();
        if (!exact && digest.ofAnyOrder(graph.image()) != digest.ofAnyOrder(slot.loaded())) {
            throw Unloadable.malformed();
        }
        slot.become(Contents.VERIFIED);
        return exact;
    }

    /** Repairs its tables, and returns whether any had been damaged. */
    public boolean mendsTables() {
        boolean any = false;
        for (int i = 0; i < graph.tables().size(); i++) {
            Table table = graph.tables().get(i);
            any |= !table.isIntact() && graph.tables().repair(table);
        }
        return any;
    }

    /** Runs some steps of a job, and returns whether they completed. */
    public boolean run(JobInputs job, int firstStep, int endStep) {
        slot.become(Contents.RESULT);
        end = slot.replica.run(job, firstStep, endStep);
        untested |= RunEnd.kind(end) == RunEnd.Kind.JVM_ERROR;
        return end == RunEnd.COMPLETED;
    }

    /** What the last completed run left. */
    public Image result() {
        return slot.image();
    }

    public void commit() {
        slot.commit();
    }

    /** Whether the last run, which completed, has left the state that a recorded result does. If not, it must be given a state again. */
    public boolean arrivesAt(Image recorded) {
        if (result().sealed == recorded.sealed) {
            commit();
            return true;
        }
        // Which objects are new may rest on scratch, and so only whole images tell.
        Image own = slot.replica.wholeImage();
        if (!recorded.isSound()) {
            return false;
        }
        skip(recorded);
        return slot.store.isSound()
                && (own.sameAs(slot.verified().image) || digest.ofAnyOrder(own) == digest.ofAnyOrder(slot.loaded()));
    }

    /** What came of the last run, in one word: its error, or the seal of its result. */
    public long symptom() {
        return end == RunEnd.COMPLETED ? result().sealed : end;
    }

    /** Notes what has kept a test from running. */
    public void threw(Throwable thrown) {
        untested |= RunEnd.isJvmError(thrown);
        end = RunEnd.of(RunEnd.Kind.DAMAGED, 0, 0);
    }

    /** Notes that a test has been damaged for good. */
    public void cannotTest() {
        untested = true;
    }

    /** Whether that, or an error of the JVM's, has kept a test from ending since {@link #takeUntested}. Either would condemn every core. */
    public boolean couldNotTest() {
        return untested;
    }

    public boolean takeUntested() {
        boolean any = untested;
        untested = false;
        return any;
    }
}
