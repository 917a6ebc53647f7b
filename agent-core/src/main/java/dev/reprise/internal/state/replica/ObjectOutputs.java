package dev.reprise.internal.state.replica;

import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Origins;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.graph.SizeHint;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Excerpt;
import dev.reprise.internal.state.image.FloatScan;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Range;
import org.jspecify.annotations.Nullable;

/** Takes a law's outputs out of an image of its state, and checks them. One thread at a time. */
public final class ObjectOutputs {
    /** The outputs that are objects, of the last state; empty if the law has none. */
    public final Image image;

    private final SignalFields pins;
    private final @Nullable Excerpt excerpt;
    private final FloatScan numbers;
    private final FloatScan.Test valid;
    private final Paths paths;
    private final Origins origins;

    public ObjectOutputs(Layout layout) {
        pins = layout.outputs;
        excerpt = pins.hasObjects() ? layout.newExcerpt() : null;
        SizeHint room = pins.hasObjects() ? layout.room.ofSignals() : new SizeHint(0, 0);
        image = new Image(layout.catalog.dictionary, 0, room.words());
        numbers = new FloatScan(room.objects());
        valid = FloatScan.within(pins.objectRanges());
        paths = new Paths(numbers.records);
        origins = new Origins(room.objects());
    }

    /** Takes the outputs, and returns the path of the first that is not valid, or null. */
    public @Nullable CharSequence firstInvalid(Image state) {
        return first(state, pins.firstInvalid(state.words, 0), valid);
    }

    /** The same, whatever their ranges, which inputs that no plant would give may well take them out of. It allocates. */
    public @Nullable CharSequence firstMalformed(Image state) {
        return first(
                state,
                pins.firstMalformed(state.words),
                FloatScan.within(
                        pins.objectRanges().stream().map(Range::unbounded).toList()));
    }

    private @Nullable CharSequence first(Image state, int plain, FloatScan.Test test) {
        if (excerpt != null) {
            excerpt.copy(state, image);
        }
        if (plain >= 0 || excerpt == null) {
            return plain < 0 ? null : pins.signals().get(plain).name();
        }
        int word = numbers.firstRefused(image, test);
        return word < 0 ? null : paths.ofWord(word);
    }

    /**
     * Notes that the outputs last taken have been kept, and returns which of their objects the outputs before them had too.
     *
     * @param state the snapshot of the whole image that they came from; or if they came from changes, their own
     */
    public int[] keep(Snapshot state) {
        if (excerpt != null) {
            state.mend();
            excerpt.mend();
            origins.clear();
            boolean own = excerpt.wasReady();
            for (int record = 0; record < (own ? state.count() : excerpt.count()); record++) {
                int source = own ? record : excerpt.source(record);
                origins.add(source < state.count() ? state.handle(source) : 0);
            }
            origins.keep();
        }
        return origins.origins();
    }

    /** How many objects the outputs that were kept last have. */
    public int count() {
        return origins.count();
    }

    /** Takes the outputs of a state for those that were kept last. */
    public void startFrom(Snapshot state) {
        firstInvalid(state.image);
        keep(state);
    }

    /** None of the next outputs' objects is to count as one that was kept. */
    public void forget() {
        origins.clear();
        origins.keep();
    }
}
