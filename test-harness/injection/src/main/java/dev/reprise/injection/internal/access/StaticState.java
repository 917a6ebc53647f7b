package dev.reprise.injection.internal.access;

import dev.reprise.internal.state.code.StaticFields;
import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Dictionary;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The static fields that a law's step may use, with all that they lead to, as they were at one time. One thread at a time. */
public final class StaticState {
    private final List<Saved> fields = new ArrayList<>();

    /** @param holder the root of the graph, whose one element stands for the field */
    @SuppressWarnings("ArrayRecordComponent")
    private record Saved(Field field, @Nullable Object[] holder, Graph graph, Snapshot snapshot) {
        @SuppressWarnings("ReferenceEquality")
        boolean putBack() {
            Object present = Fields.get(field, null);
            holder[0] = present;
            if (graph.loading().holds(snapshot.image)) {
                return true;
            }
            graph.loading().restore(snapshot, false);
            if (!Modifier.isFinal(field.getModifiers())) {
                Fields.set(field, null, holder[0]);
            } else if (holder[0] != present && !refill(present, holder[0])) {
                return false;
            }
            return graph.loading().holds(snapshot.image);
        }

        /** A hash table that has grown cannot shrink, so the undo has made another. A final field keeps the old one, with its contents. */
        @SuppressWarnings({"unchecked", "rawtypes"})
        private static boolean refill(@Nullable Object kept, @Nullable Object made) {
            if (kept instanceof Map map && made instanceof Map contents) {
                map.clear();
                map.putAll(contents);
                return true;
            } else if (kept instanceof Collection collection && made instanceof Collection contents) {
                collection.clear();
                collection.addAll(contents);
                return true;
            }
            return false;
        }
    }

    /**
     * Only the fields of the classes that the law's own loader has defined count. Others belong to the harness too.
     *
     * @param held the classes of the objects that the law holds
     */
    StaticState(Class<?> law, List<Class<?>> held) {
        Catalog catalog = new Catalog(law, FieldRoles.USUAL.with(FieldRoles.Transients.SERIALISABLE), new Dictionary());
        for (Field field : StaticFields.all(law, held)) {
            if (Objects.equals(field.getDeclaringClass().getClassLoader(), law.getClassLoader())) {
                save(field, catalog);
            }
        }
    }

    public boolean isEmpty() {
        return fields.isEmpty();
    }

    /** Puts back what has changed since. False if that could not be done. */
    public boolean putBack() {
        try {
            return fields.stream().allMatch(Saved::putBack);
        } catch (RuntimeException e) {
            return false;
        }
    }

    private void save(Field field, Catalog catalog) {
        @Nullable Object[] holder = new Object[1];
        try {
            holder[0] = Fields.get(field, null);
        } catch (LinkageError e) {
            // Its class cannot be initialised, so no step uses it.
            return;
        }
        Graph graph = Graph.ofAnything(catalog, holder);
        if (graph.capture()) {
            fields.add(new Saved(field, holder, graph, graph.snapshot()));
        }
    }
}
