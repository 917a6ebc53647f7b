package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps the inputs that are objects, job after job, so that each which had stayed the same object still has. One thread. */
public final class InputMigration {
    private final Migration migration;
    private final Node today;
    private final @Nullable Node untouched;
    private final Mapped first;
    private final Set<Node> initial;

    /**
     * An image of today's inputs.
     *
     * @param records the record that each object has in it. A recorded object goes by its record there, and any other by its node. Null if the records are the same
     * @param obstacle what could not be mapped, and has its initial value; or null
     */
    public record Mapped(
            Image image,
            @Nullable Map<Object, Integer> records,
            @Nullable String obstacle) {
        /** Of a recorded record, or -1. */
        public int recordOf(int recorded) {
            return records == null ? recorded : records.getOrDefault(recorded, -1);
        }

        /** As {@link Origins} has them, from the recorded ones and the image that those are against. */
        public int[] origins(int[] recorded, Mapped before) {
            if (records == null) {
                return IntStream.of(recorded)
                        .map(origin -> origin < 0 ? origin : before.recordOf(origin))
                        .toArray();
            }
            int[] origins = new int[Records.of(image).count()];
            Arrays.fill(origins, -1);
            records.forEach((source, record) -> origins[record] = source instanceof Integer old
                    ? (old < recorded.length && recorded[old] >= 0 ? before.recordOf(recorded[old]) : -1)
                    : (before.records == null ? -1 : before.records.getOrDefault(source, -1)));
            return origins;
        }
    }

    /** @param keepsUntouched whether a value that is as the recorded law had it at first takes today's initial one */
    public InputMigration(Migration migration, boolean keepsUntouched) {
        this.migration = migration;
        today = migration.today.as(migration.layout.inputType());
        untouched = keepsUntouched ? migration.was : null;
        first = new Mapped(
                Nodes.write(List.of(today), migration.layout.catalog.dictionary, 0),
                migration.ofInitialState().inputs(),
                null);
        initial = new HashSet<>(Nodes.inOrder(List.of(today)));
    }

    /** Those of a new instance. */
    public Mapped first() {
        return first;
    }

    /** @param objects null or empty, if the recorded law has no such inputs */
    public Mapped map(@Nullable Image objects) {
        if (objects == null || objects.length == 0) {
            return first;
        } else if (untouched == null
                && objects.dictionary.equals(first.image.dictionary)
                && migration.isOfTodaysClasses(objects)) {
            return new Mapped(objects, null, null);
        }
        Merge.Result merged = Merge.of(
                migration.classes,
                migration.rules,
                migration.classes.read(objects).get(0),
                untouched,
                today,
                null,
                migration.declaredIn(today.type));
        List<Node> order = Nodes.inOrder(List.of(merged.root()));
        Map<Object, Integer> records = new HashMap<>();

        for (int record = 1; record < order.size(); record++) {
            Node source = merged.sourceOf(order.get(record));
            records.put(source.record < 0 || initial.contains(source) ? source : source.record, record);
        }
        return new Mapped(
                Nodes.write(List.of(merged.root()), first.image.dictionary, 0),
                records,
                merged.changes().stream()
                        .filter(PathChange::isRefusal)
                        .findFirst()
                        .map(PathChange::withoutAdvice)
                        .orElse(null));
    }

    /**
     * Maps the events that are held.
     *
     * @param held a list with a list for each event input
     * @param recorded the names of those inputs, and {@code present} today's
     */
    public Image events(Image held, List<String> recorded, List<Field> present) {
        Node all = migration.classes.read(held).get(0);
        Node now = new Node(new Type("", Type.Form.FIELDS, List.of(), recorded));
        Arrays.setAll(now.fields, input -> all.cells[input]);
        Node none = new Node(new Type(
                "",
                Type.Form.FIELDS,
                List.of(),
                present.stream().map(Field::getName).toList()));
        Arrays.setAll(none.fields, input -> {
            Node empty = new Node(all.type);
            empty.tail = Tail.of(0, Kind.SHAPE);
            return empty;
        });
        Node result = new Node(all.type);
        result.cells = Merge.of(migration.classes, migration.rules, now, null, none, null, input -> {
                    List<Declared> members = Declared.of(present.get(input).getGenericType(), Map.of())
                            .arguments();
                    return new Declared(
                            List.class, members.isEmpty() ? List.of(Declared.of(Boolean.class, Map.of())) : members);
                })
                .root()
                .fields;
        result.tail = Tail.of(result.cells.length, Kind.SHAPE);
        return Nodes.write(List.of(result), first.image.dictionary, 0);
    }
}
