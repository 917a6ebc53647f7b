package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.Tunables;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps the tunable fields that another version has recorded to today's, by their names. One thread. */
public final class TunableMigration {
    private final List<Signal> signals;
    private final Migration.Rules rules;
    private final Tunables today;
    private final Counterparts classes;
    private final List<Signal> todays;
    private final Map<String, String> names = new HashMap<>();
    private final @Nullable Node untuned;

    /** @param keepsUntuned whether a field that nobody has tuned keeps today's value. The date that the clock starts from never does */
    public TunableMigration(RecordedLaw recorded, Tunables today, Migration.Rules rules, boolean keepsUntuned) {
        this.rules = rules;
        signals = recorded.tunables();
        this.today = today;

        classes = new Counterparts(recorded, today.catalog());
        todays = today.fields().stream().map(SharedField::signal).toList();
        Stream.concat(recorded.tunables().stream(), todays.stream())
                .map(Signal::name)
                .distinct()
                .forEach(key -> {
                    String name = key.replaceFirst("^[\\w.]*\\.(?=[^#]*#)", "")
                            .replace('#', '.')
                            .replace('$', '.');
                    names.put(key, names.containsValue(name) ? key : name);
                });
        untuned = keepsUntuned && !recorded.tunables().isEmpty()
                ? byName(classes.read(recorded.initialTunables()), recorded.tunables(), SharedField.EPOCH)
                : null;
    }

    /** As paths name them. */
    public Collection<String> names() {
        return names.values();
    }

    /** An image for {@link Tunables#write}. A field that was not recorded has the value that it has now. */
    public Migration.Mapped map(Image values) {
        today.take();

        if (todays.isEmpty() || signals.isEmpty() || values.length == 0) {
            return new Migration.Mapped(today.image().copy(), List.of(), Map.of());
        }
        List<Node> own = Nodes.read(today.image(), UnaryOperator.identity());
        List<Declared> declared = today.fields().stream()
                .filter(place -> !place.isWord())
                .map(place -> place.field() == null
                        ? Declared.ANY
                        : Declared.of(place.field().getGenericType(), Map.of()))
                .toList();
        Merge.Result merged = Merge.of(
                classes,
                rules,
                byName(classes.read(values), signals, ""),
                untuned,
                byName(own, todays, ""),
                null,
                declared::get);
        Node row = own.get(0);
        for (int i = 0; i < todays.size(); i++) {
            Value value = requireNonNull(
                    merged.root().field(requireNonNull(names.get(todays.get(i).name()))));
            if (value instanceof Value.Word) {
                ((Node) row.cells[0]).cells[i] = value;
            } else {
                row.cells[1 + i] = value;
            }
        }
        return new Migration.Mapped(
                Nodes.write(List.of(row), today.catalog().dictionary, 0), merged.changes(), Map.of());
    }

    /** An image of tunables as one object, which has a field for each. */
    private Node byName(List<Node> image, List<Signal> fields, String leftOut) {
        Map<String, Value> values = new HashMap<>();
        List<Signal> words = new ArrayList<>();
        List<String> references = new ArrayList<>();
        Node row = image.get(0);
        for (int i = 0; i < fields.size(); i++) {
            Signal field =
                    fields.get(i).named(requireNonNull(names.get(fields.get(i).name())));
            if (field.kind() == Kind.SHAPE) {
                references.add(field.name());
                values.put(field.name(), row.cells[1 + i]);
            } else if (!fields.get(i).name().equals(leftOut)) {
                words.add(field);
                values.put(field.name(), new Value.Word(field, ((Value.Word) ((Node) row.cells[0]).cells[i]).bits()));
            }
        }
        Node node = new Node(new Type("", Type.Form.FIELDS, words, references));
        Arrays.setAll(node.fields, field -> requireNonNull(values.get(node.nameOf(field))));
        return node;
    }
}
