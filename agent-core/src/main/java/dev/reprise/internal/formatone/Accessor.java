package dev.reprise.internal.formatone;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state fields of one class, and what reads and writes them all. Immutable. */
final class Accessor {
    private static final ClassValue<Accessor> OF_CLASS = new ClassValue<>() {
        @Override
        protected Accessor computeValue(Class<?> type) {
            try {
                return new Accessor(type);
            } catch (IllegalAccessException e) {
                throw new InaccessibleObjectException(e.getMessage());
            }
        }
    };

    final List<Field> primitives = new ArrayList<>();
    final List<Field> references = new ArrayList<>();
    final List<Field> scratch = new ArrayList<>();

    /** The JVM lets nobody write the fields of a record or a lambda. */
    final boolean frozen;

    final Transfer read;
    final Transfer write;

    private Accessor(Class<?> type) throws IllegalAccessException {
        frozen = type.isRecord() || type.isHidden();
        for (Field field : instanceFields(type)) {
            field.setAccessible(true);
            if (Modifier.isTransient(field.getModifiers())) {
                scratch.add(field);
            } else {
                (field.getType().isPrimitive() ? primitives : references).add(field);
            }
        }
        // Where two fields hold one object, the first names it. A final field is the steadier name.
        references.sort(Comparator.comparing(field -> !Modifier.isFinal(field.getModifiers())));
        List<MethodHandle> reads = new ArrayList<>();
        List<MethodHandle> writes = new ArrayList<>();
        for (int i = 0; i < primitives.size(); i++) {
            reads.add(Handles.readWord(primitives.get(i), i));
            if (!frozen) {
                writes.add(Handles.writeWord(primitives.get(i), i));
            }
        }
        for (int i = 0; i < references.size(); i++) {
            reads.add(Handles.readReference(references.get(i), i));
            if (!frozen) {
                writes.add(Handles.writeReference(references.get(i), i));
            }
        }
        read = new Transfer(reads);
        write = new Transfer(writes);
    }

    /** @throws InaccessibleObjectException if the class's module keeps its fields closed */
    static Accessor of(Class<?> type) {
        return OF_CLASS.get(type);
    }

    /** A class's own and inherited instance fields, the inherited first. */
    static List<Field> instanceFields(Class<?> type) {
        List<Field> fields = type.getSuperclass() == null ? new ArrayList<>() : instanceFields(type.getSuperclass());
        Arrays.stream(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .forEach(fields::add);
        return fields;
    }

    static @Nullable Object get(Field field, Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A field's name, with its class's in front if a subclass hides it. */
    String name(Field field) {
        boolean hidden = Stream.concat(primitives.stream(), references.stream())
                .anyMatch(other -> !other.equals(field)
                        && other.getName().equals(field.getName())
                        && field.getDeclaringClass().isAssignableFrom(other.getDeclaringClass()));
        return hidden ? field.getDeclaringClass().getSimpleName() + "#" + field.getName() : field.getName();
    }
}
