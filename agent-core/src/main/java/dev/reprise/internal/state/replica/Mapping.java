package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.store.StateStore;

/**
 * How to read and write any instance of one law.
 *
 * @param layout for the replicas
 * @param callbacks for the callbacks' instances: the same, unless a harness has rewritten the replicas' class
 * @param steps the number of steps in a job
 * @param names the usual paths, as strings that exist already
 *
 */
public record Mapping(Layout layout, Layout callbacks, int steps, KnownNames names, LawClock clock) {
    public SignalFields inputs() {
        return layout.inputs;
    }

    public SignalFields outputs() {
        return layout.outputs;
    }

    /** For an instance that no callback is given. */
    public Mapping with(Layout other) {
        return new Mapping(other, other, steps, names, clock);
    }

    /** The same for an image that only an error fills. */
    public Image newReservedImage() {
        return new Image(
                layout.catalog.dictionary,
                outputs().words(),
                layout.room.reserved().words());
    }

    /** An empty image, with room for a job's changes. */
    public Image newChanges() {
        return new Image(layout.catalog.dictionary, outputs().words(), layout.room.ofChanges());
    }

    public StateStore newStore(SizeHint room) {
        return new StateStore(layout.catalog.dictionary, outputs().words(), room.words(), room.objects());
    }

    /** An empty image of signals that are objects. */
    public Image newSignals() {
        return new Image(layout.catalog.dictionary, 0, layout.room.ofSignals().words());
    }

    public JobInputs newJob() {
        JobInputs job = new JobInputs(inputs().words());
        if (inputs().hasObjects()) {
            job.objects = newSignals();
            job.origins = new int[layout.room.objects()];
        }
        return job;
    }
}
