package dev.reprise.internal.replay.formatone;

import dev.reprise.internal.state.graph.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The state fields of one class, as format 1 lists them. Immutable. */
final class Accessor {
    private static final ClassValue<Accessor> OF_CLASS = new ClassValue<>() {
        @Override
        protected Accessor computeValue(Class<?> type) {
            return new Accessor(type);
        }
    };

    final List<Field> primitives = new ArrayList<>();
    final List<Field> references = new ArrayList<>();
    final List<Field> scratch = new ArrayList<>();
    /** The JVM lets nobody write the fields of a record or a lambda. */
    final boolean frozen;

    private Accessor(Class<?> type) {
        frozen = type.isRecord() || type.isHidden();
        for (Field field : Fields.declaredBy(type)) {
            field.setAccessible(true);
            if (Modifier.isTransient(field.getModifiers())) {
                scratch.add(field);
            } else {
                (field.getType().isPrimitive() ? primitives : references).add(field);
            }
        }
        references.sort(Comparator.comparing(field -> !Modifier.isFinal(field.getModifiers())));
    }

    /** @throws InaccessibleObjectException if the class's module keeps its fields closed */
    static Accessor of(Class<?> type) {
        return OF_CLASS.get(type);
    }

    String name(Field field) {
        return Fields.name(
                field, Stream.concat(primitives.stream(), references.stream()).toList());
    }
}
