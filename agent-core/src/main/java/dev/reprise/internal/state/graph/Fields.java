package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Signal;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Some fields of one class, primitives first, and what reads and writes them all. An enum counts as a primitive. Immutable. */
public final class Fields {
    static final Fields NONE = new Fields(new Choice(List.of(), Set.of()), false);

    /** Composing handles is slow, and the JIT's work on them is worth keeping for the next agent. */
    private static final ClassValue<Map<Choice, Fields>> MADE = new ClassValue<>() {
        @Override
        protected Map<Choice, Fields> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private record Choice(List<Field> fields, Set<Field> constants) {}

    /** In the order of their words. */
    final List<Field> all;

    final int primitives;
    /** How many of the references are final. They come first, since a final field is the steadier name for an object. */
    final int finalReferences;

    /** Its context is a {@link Reader}. */
    final Transfer read;
    /** Its context is a {@link Comparison}. */
    final Transfer compare;
    /** Its context is the objects chosen, by number. */
    final Transfer write;

    private Fields(Choice choice, boolean writable) {
        all = choice.fields().stream()
                .sorted(Comparator.comparing(Fields::rank))
                .toList();
        primitives = (int) all.stream().filter(field -> rank(field) == 0).count();
        finalReferences = (int) all.stream().filter(field -> rank(field) == 1).count();
        List<MethodHandle> reads = new ArrayList<>();
        List<MethodHandle> comparisons = new ArrayList<>();
        List<MethodHandle> writes = new ArrayList<>();
        try {
            for (int i = 0; i < all.size(); i++) {
                Field field = all.get(i);
                field.setAccessible(true);
                boolean word = i < primitives;
                reads.add(
                        word
                                ? Handles.readWord(field, i)
                                : Handles.number(field, i, choice.constants().contains(field)));
                comparisons.add(word ? Handles.compareWord(field, i) : Handles.compareReference(field, i));
                if (writable) {
                    writes.add(word ? Handles.writeWord(field, i) : Handles.writeReference(field, i));
                }
            }
        } catch (IllegalAccessException e) {
            throw new InaccessibleObjectException(e.getMessage());
        }
        read = new Transfer(reads);
        compare = new Transfer(comparisons);
        write = new Transfer(writes);
    }

    /** @throws InaccessibleObjectException if the class's module keeps them closed */
    static Fields of(Class<?> type, List<Field> fields, FieldRoles roles) {
        Set<Field> constants = fields.stream()
                .filter(field -> roles.constants().contains(FieldRoles.key(field)))
                .collect(Collectors.toSet());
        return fields.isEmpty()
                ? NONE
                : MADE.get(type)
                        .computeIfAbsent(new Choice(fields, constants), key -> new Fields(key, !isFrozen(type)));
    }

    /** A class's own and inherited instance fields, the inherited first. */
    public static List<Field> declaredBy(Class<?> type) {
        return declaredBelow(type, Object.class);
    }

    /** The same, without those of one superclass and of the classes above it. */
    static List<Field> declaredBelow(@Nullable Class<?> type, Class<?> base) {
        // These two only count changes and cache views.
        if (type == null || type == base || type == AbstractList.class || type == AbstractMap.class) {
            return new ArrayList<>();
        }
        List<Field> fields = declaredBelow(type.getSuperclass(), base);
        Arrays.stream(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .forEach(fields::add);
        return fields;
    }

    /** The JVM lets nobody write the fields of a record or a lambda. */
    static boolean isFrozen(Class<?> type) {
        return type.isRecord() || type.isHidden();
    }

    static boolean isJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader().equals(ClassLoader.getPlatformClassLoader());
    }

    /** The value of a field that has been made accessible. */
    public static @Nullable Object get(Field field, @Nullable Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Writes a field that has been made accessible; a final one only if it must change, as {@link FinalField} explains. */
    @SuppressWarnings("ReferenceEquality")
    public static void set(Field field, @Nullable Object object, @Nullable Object value) {
        boolean isFinal = Modifier.isFinal(field.getModifiers());
        if (isFinal
                && (field.getType().isPrimitive()
                        ? Objects.equals(get(field, object), value)
                        : get(field, object) == value)) {
            return;
        }
        try {
            field.set(object, value);
        } catch (IllegalAccessException e) {
            throw isFinal ? FinalField.refusal(field) : new IllegalStateException(e);
        }
    }

    /** A field's name, with its class's in front if a subclass hides it with one of the others. */
    public static String name(Field field, List<Field> others) {
        boolean hidden = others.stream()
                .anyMatch(other -> !other.equals(field)
                        && other.getName().equals(field.getName())
                        && field.getDeclaringClass().isAssignableFrom(other.getDeclaringClass()));
        return hidden ? field.getDeclaringClass().getSimpleName() + "#" + field.getName() : field.getName();
    }

    List<Signal> primitiveSignals() {
        return all.stream()
                .limit(primitives)
                .map(field -> Signal.of(name(field, all), field.getType()))
                .toList();
    }

    List<String> referenceNames() {
        return all.stream().skip(primitives).map(field -> name(field, all)).toList();
    }

    static int rank(Field field) {
        if (field.getType().isPrimitive() || field.getType().isEnum()) {
            return 0;
        }
        return Modifier.isFinal(field.getModifiers()) ? 1 : 2;
    }
}
