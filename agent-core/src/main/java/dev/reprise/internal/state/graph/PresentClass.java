package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What today's code has in the place of a recorded type. Immutable. */
public final class PresentClass {
    public final Type type;

    /** Null for what several of the JDK's classes have in common. */
    public final @Nullable Class<?> of;

    private final Shape shape;
    private final Catalog catalog;

    /** @throws Unloadable if today's code has no class of its name, or the law could not hold it */
    public PresentClass(Catalog catalog, Type recorded) {
        this.catalog = catalog;
        shape = catalog.namesakeOf(recorded);
        type = shape.type;
        of = shape instanceof PlainShape plain
                ? plain.of
                : switch (type.name) {
                    case "List.of" -> List.class;
                    case "Set.of" -> Set.class;
                    case "Map.of" -> Map.class;
                    default ->
                        catalog.classes().stream()
                                .filter(met -> met.getName().equals(type.name))
                                .findFirst()
                                .orElse(null);
                };
    }

    /** The field that holds one of its references, if one does. */
    public @Nullable Field field(int reference) {
        return shape.field(reference);
    }

    /** An object as its constructor without arguments makes it, or null if there is no such. */
    public @Nullable Image newInstance() {
        try {
            Constructor<?> constructor = requireNonNull(of).getDeclaredConstructor();
            constructor.setAccessible(true);
            Graph graph = Graph.ofAnything(catalog, constructor.newInstance());
            return graph.capture() ? graph.image() : null;
        } catch (ReflectiveOperationException | RuntimeException e) {
            return null;
        }
    }
}
