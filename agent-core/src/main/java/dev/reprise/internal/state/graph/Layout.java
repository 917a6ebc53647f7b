package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Excerpt;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How to make the graphs of one law's instances. An image of its state starts with a copy of its plain outputs. Immutable. */
public final class Layout {
    public final Catalog catalog;
    public final SignalFields inputs;
    public final SignalFields outputs;
    /** The paths of the tables in a new instance. */
    public final List<String> tables;

    /** Those of them that the bytecode shows no code to write. */
    private final Set<String> readOnly;

    public final SizeHint room;
    /** The most words that an image of the state, or of the inputs, may have. */
    public final int limit;

    final PlainShape inputShape;
    final PlainShape outputShape;
    private final PlainShape root;

    /** One with no tables and no limit to speak of, for finding out what a law holds. */
    public Layout(Catalog catalog, Object law) {
        this.catalog = catalog;
        inputs = SignalFields.inputsOf(law);
        outputs = SignalFields.outputsOf(law);
        try {
            // The law's own class has no name in an image, so that replay can try a changed law under another.
            root = catalog.register(PlainShape.of(law.getClass(), "", catalog.roles, field -> true));
        } catch (InaccessibleObjectException e) {
            throw new CommissioningException(
                    "the law is a " + law.getClass().getName() + ", "
                            + ClosedShape.notOpened(law.getClass()).obstacle(),
                    e);
        }
        inputShape = catalog.register(PlainShape.ofSignals(law.getClass(), "its inputs", inputs.objectFields()));
        outputShape = catalog.register(PlainShape.ofSignals(law.getClass(), "its outputs", outputs.objectFields()));

        tables = List.of();
        readOnly = Set.of();
        room = SizeHint.SMALL;
        limit = Graph.MOST_WORDS;
    }

    private Layout(Layout first, List<String> tables, Set<String> readOnly, SizeHint room, int limit) {
        catalog = first.catalog;
        inputs = first.inputs;
        outputs = first.outputs;
        root = first.root;
        inputShape = first.inputShape;
        outputShape = first.outputShape;
        this.tables = List.copyOf(tables);
        this.readOnly = Set.copyOf(readOnly);
        this.room = room;
        this.limit = limit;
    }

    public Layout withTables(List<String> paths) {
        return new Layout(this, paths, Set.of(), room, limit);
    }

    public Layout withReadOnly(Set<String> paths) {
        return new Layout(this, tables, paths, room, limit);
    }

    public Layout withLimit(long bytes) {
        return new Layout(this, tables, readOnly, room, (int) Math.min(bytes / Long.BYTES, Graph.MOST_WORDS));
    }

    public Layout withRoom(SizeHint usual) {
        return new Layout(this, tables, readOnly, usual, limit);
    }

    /**
     * The state of a new instance, with its tables frozen.
     *
     * @param held the objects of its last inputs, if it has any that are objects
     */
    public Graph stateOf(Object law, @Nullable List<@Nullable Object> held) {
        return withTables(new Graph(catalog, law, root, held, Graph.Purpose.STATE, outputs, room));
    }

    /** What a callback's instance has beside its inputs and outputs. */
    public Graph restOf(Object port) {
        Shape rest = catalog.register(
                PlainShape.of(port.getClass(), "", catalog.roles, field -> !SignalField.isSignal(field)));
        Graph graph = new Graph(catalog, port, rest, null, Graph.Purpose.STATE, null, room);
        List<Field> signals = Fields.declaredBy(port.getClass()).stream()
                .filter(field -> SignalField.isSignal(field) && Fields.rank(field) > 0)
                .toList();
        if (!signals.isEmpty()) {
            Graph reached =
                    signalsOf(port, catalog.register(PlainShape.ofSignals(port.getClass(), "its signals", signals)));
            reached.capture();
            IntStream.range(1, reached.current().count)
                    .forEach(record -> graph.ignore(reached.object(reached.current(), record)));
        }
        return withTables(graph);
    }

    /** The inputs of an instance that are objects. */
    public Graph inputsOf(Object law) {
        return signalsOf(law, inputShape);
    }

    /** The outputs of an instance that are objects. */
    public Graph outputsOf(Object law) {
        return signalsOf(law, outputShape);
    }

    /** Of the root of an image of the inputs. */
    public Type inputType() {
        return inputShape.type;
    }

    /** What takes the outputs that are objects out of an image of the state. */
    public Excerpt newExcerpt() {
        return new Excerpt(outputShape.type, referencesOf(outputs.objectFields()), room.objects());
    }

    /** Which of the references of the state's root are inputs or outputs. */
    public int[] signalReferences() {
        return referencesOf(root.fields.all.stream()
                .skip(root.fields.primitives)
                .filter(SignalField::isSignal)
                .toList());
    }

    private int[] referencesOf(List<Field> fields) {
        return fields.stream()
                .mapToInt(field -> root.fields.all.indexOf(field) - root.fields.primitives)
                .toArray();
    }

    private Graph signalsOf(Object law, Shape fields) {
        return new Graph(catalog, law, fields, null, Graph.Purpose.SIGNALS, null, room.ofSignals());
    }

    private Graph withTables(Graph graph) {
        if (!tables.isEmpty()) {
            graph.capture();
            Records records = new Records(graph.current().count);
            records.read(graph.image());
            Paths paths = new Paths(records);
            Map<String, Object> roots = new LinkedHashMap<>();
            tables.stream()
                    .filter(path -> paths.find(path) > 0)
                    .forEach(path -> roots.put(path, graph.object(graph.current(), paths.find(path))));
            roots.forEach((path, object) -> {
                Table table = graph.tables().freeze(object, path);
                if (table != null && readOnly.contains(path)) {
                    table.promise();
                }
            });
            graph.forget();
        }
        graph.limit(limit);
        return graph;
    }
}
