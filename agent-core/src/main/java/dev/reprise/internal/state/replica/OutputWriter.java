package dev.reprise.internal.state.replica;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.Mirror;
import dev.reprise.internal.state.graph.SignalFields;
import dev.reprise.internal.state.image.Image;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives a callback's instance a job's outputs. One thread at a time. */
@SuppressWarnings("ReferenceEquality")
public final class OutputWriter {
    private final Object port;
    private final SignalFields pins;
    private final @Nullable Mirror mirror;

    public OutputWriter(Layout layout, Object port) {
        this.port = port;
        pins = layout.outputs;
        mirror = pins.hasObjects() ? Mirror.ofOutputs(layout, port) : null;
        // Outputs that start as one array need not stay so, and each is written by itself.
        Set<Object> taken = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int i = 0; i < pins.arrays(); i++) {
            Object array = pins.array(i, port);
            boolean input = !pins.isFinalArray(i)
                    && IntStream.range(0, layout.inputs.arrays())
                            .anyMatch(each -> layout.inputs.array(each, port) == array);
            if (!taken.add(array) || layout.catalog.shared.has(requireNonNull(array)) || input) {
                pins.renewArray(i, port);
            }
        }
    }

    public void writePlain(long[] words, int at) {
        pins.write(port, words, at);
    }

    /** @param origins as {@link Mirror#write} takes them */
    public void writeObjects(Image objects, int @Nullable [] origins) {
        requireNonNull(mirror).write(objects, origins);
    }

    public int arrays() {
        return pins.arrays();
    }

    public @Nullable Object array(int index) {
        return pins.array(index, port);
    }

    /** How many records the last objects had. */
    public int objects() {
        return mirror == null ? 0 : mirror.held.size();
    }

    public @Nullable Object object(int record) {
        return requireNonNull(mirror).held.get(record);
    }
}
