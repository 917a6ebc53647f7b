package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives an instance its own copies of signals that are objects. A copy lasts as long as its original did: where the other side kept an
 * object and changed it, the same copy is changed, and where it made a new one, so does this. One thread at a time.
 */
public final class Mirror {
    private final Graph graph;
    private final Shape fields;
    /** The copies of the last image's objects, by record. */
    public final List<@Nullable Object> held;

    private Mirror(Graph graph, Shape fields, List<@Nullable Object> held) {
        this.graph = graph;
        this.fields = fields;
        this.held = held;
        graph.loading();
    }

    /** The objects of a new instance's inputs. Its constructor may have handed them on, so the first inputs must go into them. */
    public static List<@Nullable Object> firstInputs(Layout layout, Object law) {
        Graph inputs = layout.inputsOf(law);
        inputs.capture();
        List<@Nullable Object> held = new ArrayList<>(layout.room.objects());
        held.add(null);
        IntStream.range(1, inputs.current().count).forEach(record -> held.add(inputs.object(inputs.current(), record)));
        return held;
    }

    /** @param held as the graph's annex, so that undo puts it back too */
    public static Mirror ofInputs(Layout layout, Graph graph, List<@Nullable Object> held) {
        return new Mirror(graph, layout.inputShape, held);
    }

    public static Mirror ofOutputs(Layout layout, Object port) {
        return new Mirror(layout.outputsOf(port), layout.outputShape, new ArrayList<>(layout.room.objects()));
    }

    /** @param origins from {@link Origins}; or null, to write over every copy that fits */
    public void write(Image signals, int @Nullable [] origins) {
        graph.loading().write(signals, fields, held, origins);
    }
}
