package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.graph.PresentClass;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps the images that another version of a law has recorded to today's, by path. docs/updating.md has the rules. One thread. */
public final class Migration {
    final RecordedLaw recorded;
    final Layout layout;
    final Counterparts classes;

    /** The roots of the two versions' initial states. */
    final Node was;

    final Node today;

    final Rules rules;
    private final @Nullable Node annex;

    /**
     * An image that today's law can load, and how it came about. Each path that has been refused starts anew in it.
     *
     * @param inputs for a state, the records of its last inputs, as {@link InputMigration.Mapped} has them
     */
    public record Mapped(Image image, List<PathChange> changes, Map<Object, Integer> inputs) {}

    /**
     * @param anew the paths that are to have today's initial values, whatever was recorded
     * @param sameCode whether the class of some name is the same in both versions
     * @param everChanged the paths, of those that start otherwise today, that a job has been seen to change. Each mapping adds to them
     */
    public record Rules(Set<String> anew, Predicate<String> sameCode, Set<String> everChanged) {}

    /** @param initial the state of a new instance of today's law */
    public Migration(RecordedLaw recorded, Layout layout, Image initial, Rules rules) {
        this.recorded = recorded;
        this.layout = layout;
        this.rules = rules;
        classes = new Counterparts(recorded, layout.catalog);
        was = classes.read(recorded.initial()).get(0);
        List<Node> nodes = Nodes.read(initial, UnaryOperator.identity());
        today = nodes.get(0);
        annex = layout.inputs.hasObjects()
                ? nodes.get(Nodes.inOrder(List.of(today)).size())
                : null;
    }

    /**
     * The image has no outputs in its head, and its hash tables may be in any order, until it has been loaded and captured again.
     *
     * @param running a state of today's law from which its new fields go on, or null for them to start anew
     * @throws IllegalArgumentException if the image is malformed
     */
    public Mapped state(Image state, @Nullable Image running) {
        Node going = running == null
                ? null
                : Nodes.read(running, UnaryOperator.identity()).get(0);
        List<Node> nodes = classes.read(state);
        Merge.Result merged = Merge.of(classes, rules, nodes.get(0), was, today, going, declaredIn(today.type));
        List<Node> roots = new ArrayList<>(List.of(merged.root()));
        Map<Object, Integer> inputs = new HashMap<>();
        if (annex != null) {
            // A state's second root lists the objects of the last inputs, each in the place that it has in an image of
            // those.
            Records records = Records.of(state);
            Map<Value, Integer> listed = new HashMap<>();
            IntStream.range(1, records.count())
                    .filter(record -> records.parent(record) < 0)
                    .mapToObj(nodes::get)
                    .forEach(list -> IntStream.range(1, list.cells.length)
                            .forEach(place -> listed.put(list.cells[place], place)));
            Node held = new Node(annex.type);
            held.cells =
                    Nodes.inOrder(List.of(merged.root().as(layout.inputType()))).toArray(Value[]::new);
            held.cells[0] = Value.NULL;
            held.tail = Tail.of(held.cells.length, Kind.SHAPE);
            roots.add(held);
            for (int place = 1; place < held.cells.length; place++) {
                Node source = merged.sourceOf((Node) held.cells[place]);
                inputs.put(listed.containsKey(source) ? listed.get(source) : source, place);
            }
        }
        return new Mapped(
                Nodes.write(roots, layout.catalog.dictionary, layout.outputs.words()), merged.changes(), inputs);
    }

    /** What the versions differ in, before any job. */
    public Mapped ofInitialState() {
        return state(recorded.initial(), null);
    }

    /** Whether today's code has each class of a recorded image as it was. */
    public boolean isOfTodaysClasses(Image image) {
        return classes.areToday(image);
    }

    /** What each reference of the law, or of the root of its inputs, may hold. */
    IntFunction<Declared> declaredIn(Type root) {
        PresentClass law = classes.classOf(root);
        return reference -> Declared.of(
                requireNonNull(law.field(reference)).getGenericType(), Declared.ANY.scopeOf(layout.catalog.law()));
    }
}
