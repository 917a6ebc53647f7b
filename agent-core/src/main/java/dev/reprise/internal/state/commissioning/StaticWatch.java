package dev.reprise.internal.state.commissioning;

import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.image.Dictionary;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tells which of some static fields change while a law runs: their values, or anything that they lead to. */
final class StaticWatch {
    private static final int MOST_WORDS = 1 << 22;

    /** One of its own, so that shared objects are read like any others. */
    private final Catalog catalog;

    private final Map<Field, Long> unchanged = new LinkedHashMap<>();
    private final List<String> changed = new ArrayList<>();

    StaticWatch(Class<?> law, List<Field> fields) {
        catalog = new Catalog(law, FieldRoles.USUAL.with(FieldRoles.Transients.SERIALISABLE), new Dictionary());
        fields.forEach(field -> unchanged.put(field, fingerprint(field)));
    }

    /** Compares each with what it was at first. */
    void look() {
        unchanged
                .entrySet()
                .removeIf(entry ->
                        fingerprint(entry.getKey()) != entry.getValue() && changed.add(nameOf(entry.getKey())));
    }

    List<String> changed() {
        return changed;
    }

    private static String nameOf(Field field) {
        return field.getDeclaringClass().getName().replaceFirst(".*\\.", "").replace('$', '.') + '.' + field.getName();
    }

    private long fingerprint(Field field) {
        try {
            Object value = Fields.get(field, null);
            if (value == null) {
                return 0;
            }
            Graph graph = Graph.ofAnything(catalog, value);
            graph.limit(MOST_WORDS);
            graph.capture();
            return graph.image().seal();
        } catch (ConcurrentModificationException | LinkageError e) {
            return 0;
        }
    }
}
