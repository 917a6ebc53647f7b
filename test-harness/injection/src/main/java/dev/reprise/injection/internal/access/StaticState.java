package dev.reprise.injection.internal.access;

import dev.reprise.internal.state.graph.Catalog;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Graph;
import dev.reprise.internal.state.graph.SharedField;
import dev.reprise.internal.state.graph.SharedFields;
import dev.reprise.internal.state.graph.Snapshot;
import dev.reprise.internal.state.image.Dictionary;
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
    private record Saved(SharedField field, @Nullable Object[] holder, Graph graph, Snapshot snapshot) {
        boolean putBack() {
            Object present = field.get();
            holder[0] = present;
            if (graph.loading().holds(snapshot.image)) {
                return true;
            }
            graph.loading().restore(snapshot, false);
            if (!field.set(holder[0]) && !refill(present, holder[0])) {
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
        for (SharedField field : new SharedFields(law).hold(held).all()) {
            if (Objects.equals(
                    Objects.requireNonNull(field.field()).getDeclaringClass().getClassLoader(), law.getClassLoader())) {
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

    private void save(SharedField field, Catalog catalog) {
        @Nullable Object[] holder = {field.get()};
        Graph graph = Graph.ofAnything(catalog, holder);
        if (graph.capture()) {
            fields.add(new Saved(field, holder, graph, graph.snapshot()));
        }
    }
}
