package dev.reprise.internal.state.commissioning;

import static java.lang.invoke.MethodType.methodType;

import dev.reprise.internal.state.code.ClassFile;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.WildcardType;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Draws a random value for an input that is an object, much as {@code sense} would write it. Numbers that can be written are changed in
 * place, which keeps a matrix's size. Anything else is made by a constructor of its own, which keeps a rotation's sine and cosine in step.
 */
final class RandomObjects {
    private static final int MOST_DEPTH = 6;
    private static final int MOST_ELEMENTS = 4;
    private static final int TRIES = 8;
    private static final Range SMALL_COUNTS = new Range(0, 3);

    private final SplittableRandom random;
    private final Range range;
    private final Predicate<Object> shared;
    private final Set<Object> changed = Collections.newSetFromMap(new IdentityHashMap<>());

    /** @param range of the floating-point parts */
    RandomObjects(SplittableRandom random, Range range, Predicate<Object> shared) {
        this.random = random;
        this.range = range;
        this.shared = shared;
    }

    /** Leaves the field as it is if nothing can be drawn for it. */
    void into(Field field, Object owner) {
        change(field, owner, 0);
    }

    @SuppressWarnings("unchecked")
    private boolean change(Field field, Object owner, int depth) {
        Object present = Fields.get(field, owner);
        boolean writable = !Modifier.isFinal(field.getModifiers());
        if (!(present instanceof Collection && writable) && changeInPlace(present, depth)) {
            return true;
        }
        Optional<Object> drawn = writable || (present instanceof Collection && depth == 0)
                ? make(field.getGenericType(), present, depth)
                : Optional.empty();
        if (writable) {
            drawn.ifPresent(value -> Fields.set(field, owner, value));
        } else if (drawn.isPresent() && (present instanceof ArrayList || present instanceof Deque)) {
            ((Collection<Object>) present).clear();
            ((Collection<Object>) present).addAll((Collection<Object>) drawn.get());
        }
        return drawn.isPresent();
    }

    private boolean changeInPlace(@Nullable Object object, int depth) {
        if (object == null || depth > MOST_DEPTH || shared.test(object) || !changed.add(object)) {
            return false;
        }
        boolean any = false;
        Class<?> type = object.getClass();
        for (int i = 0; type.isArray() && i < Array.getLength(object); i++) {
            int index = i;
            Object element = Array.get(object, i);
            Optional<Object> drawn = changeInPlace(element, depth + 1)
                    ? Optional.ofNullable(element)
                    : make(type.getComponentType(), element, depth + 1);
            drawn.ifPresent(value -> Array.set(object, index, value));
            any |= drawn.isPresent();
        }
        if (object instanceof Collection<?> elements) {
            return elements.stream()
                            .filter(element -> changeInPlace(element, depth + 1))
                            .count()
                    > 0;
        }
        for (Field field :
                ClassFile.isJdk(type.getName()) || type.isEnum() ? List.<Field>of() : Fields.declaredBy(type)) {
            // A whole number that is not for everyone to write is probably a size.
            boolean size = field.getType() == int.class && (Modifier.isPrivate(field.getModifiers()) || hasArray(type));
            any |= !size
                    && !Modifier.isTransient(field.getModifiers())
                    && field.trySetAccessible()
                    && change(field, object, depth + 1);
        }
        return any;
    }

    private static boolean hasArray(Class<?> type) {
        return Fields.declaredBy(type).stream()
                .anyMatch(field -> field.getType().isArray());
    }

    private Optional<Object> make(java.lang.reflect.Type generic, @Nullable Object present, int depth) {
        Class<?> type = erased(generic);
        Class<?> primitive = methodType(type).unwrap().returnType();
        if (primitive.isPrimitive() && primitive != void.class) {
            Kind kind = Kind.of(primitive);
            return Optional.ofNullable(
                    kind.box(InputGenerator.draw(kind, kind.isFloating() ? range : SMALL_COUNTS, 0, random)));
        } else if (type.isEnum() || type == String.class) {
            Object[] choices = type.isEnum() ? type.getEnumConstants() : new String[] {"a", "b", "c"};
            return choices.length == 0 ? Optional.empty() : Optional.of(choices[random.nextInt(choices.length)]);
        } else if (depth > MOST_DEPTH) {
            return Optional.empty();
        } else if (type.isArray()) {
            int length = present == null || Array.getLength(present) == 0
                    ? random.nextInt(MOST_ELEMENTS + 1)
                    : Array.getLength(present);
            return several(type.getComponentType(), length, depth).map(all -> {
                Object array = Array.newInstance(type.getComponentType(), length);
                IntStream.range(0, length).forEach(i -> Array.set(array, i, all.get(i)));
                return array;
            });
        }
        return ClassFile.isJdk(type.getName()) ? makeJdks(type, generic, present, depth) : construct(type, depth);
    }

    private Optional<Object> makeJdks(
            Class<?> type, java.lang.reflect.Type generic, @Nullable Object present, int depth) {
        java.lang.reflect.Type[] held = generic instanceof ParameterizedType each
                ? each.getActualTypeArguments()
                : new Class<?>[] {Object.class};
        boolean some = random.nextInt(3) > 0;
        // A list that starts with some members probably has one for each wheel or joint.
        int count = present instanceof Collection<?> all && all.size() > MOST_ELEMENTS
                ? all.size()
                : random.nextInt(MOST_ELEMENTS + 1);
        if (type == Optional.class) {
            return some ? make(held[0], null, depth + 1).map(Optional::of) : Optional.of(Optional.empty());
        } else if (type == OptionalDouble.class) {
            return make(double.class, null, depth)
                    .map(value -> some ? OptionalDouble.of((Double) value) : OptionalDouble.empty());
        } else if (type == Duration.class) {
            return Optional.of(Duration.ofMillis(random.nextInt(1_000)));
        } else if (type != Object.class && type.isAssignableFrom(LinkedHashMap.class) && held.length == 2) {
            return several(held[0], count, depth)
                    .flatMap(keys -> several(held[1], count, depth).map(values -> {
                        Map<Object, Object> map = new LinkedHashMap<>();
                        IntStream.range(0, count).forEach(i -> map.put(keys.get(i), values.get(i)));
                        return map;
                    }));
        }
        return Stream.<Supplier<Collection<Object>>>of(ArrayList::new, ArrayDeque::new, LinkedHashSet::new)
                .map(Supplier::get)
                .filter(empty -> Iterable.class.isAssignableFrom(type) && type.isInstance(empty))
                .findFirst()
                .flatMap(empty -> several(held[0], count, depth).map(all -> {
                    empty.addAll(all);
                    return empty;
                }));
    }

    private Optional<List<Object>> several(java.lang.reflect.Type element, int count, int depth) {
        List<Object> all = IntStream.range(0, count)
                .mapToObj(i -> make(element, null, depth + 1))
                .flatMap(Optional::stream)
                .toList();
        return all.size() == count ? Optional.of(all) : Optional.empty();
    }

    /** Tries first the constructors that take the most numbers. */
    private Optional<Object> construct(Class<?> type, int depth) {
        if (type.isSealed() && (type.isInterface() || Modifier.isAbstract(type.getModifiers()))) {
            return make(
                    type.getPermittedSubclasses()[random.nextInt(type.getPermittedSubclasses().length)],
                    null,
                    depth + 1);
        }
        List<Constructor<?>> constructors = Stream.of(type.getDeclaredConstructors())
                .filter(each -> !each.isSynthetic()
                        && !List.of(each.getParameterTypes()).contains(type)
                        && each.trySetAccessible())
                .sorted(Comparator.<Constructor<?>>comparingInt(RandomObjects::rank)
                        .thenComparing(Constructor::toString))
                .toList();
        for (int tried = 0;
                tried < TRIES && !constructors.isEmpty() && !Modifier.isAbstract(type.getModifiers());
                tried++) {
            Constructor<?> constructor = constructors.get(Math.min(tried / 2, constructors.size() - 1));
            Object[] arguments = Stream.of(constructor.getGenericParameterTypes())
                    .flatMap(parameter -> make(parameter, null, depth + 1).stream())
                    .toArray();
            Optional<Object> made = arguments.length == constructor.getParameterCount()
                    ? call(constructor, arguments)
                    : Optional.empty();
            if (made.isPresent()) {
                changeInPlace(arguments.length == 0 ? made.get() : null, depth);
                return made;
            }
        }
        return Optional.empty();
    }

    private static int rank(Constructor<?> constructor) {
        int score = Stream.of(constructor.getParameterTypes())
                .mapToInt(type -> type == double.class ? -2 : -1)
                .sum();
        boolean hard = Stream.of(constructor.getParameterTypes())
                .anyMatch(type -> type.isInterface() && !ClassFile.isJdk(type.getName()) && !type.isSealed());
        return (Modifier.isPrivate(constructor.getModifiers()) ? 100 : 0) + (hard ? 1_000 : 0) + score;
    }

    private static Optional<Object> call(Constructor<?> constructor, Object[] arguments) {
        try {
            return Optional.of(constructor.newInstance(arguments));
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Class<?> erased(java.lang.reflect.Type type) {
        if (type instanceof ParameterizedType generic) {
            return erased(generic.getRawType());
        } else if (type instanceof WildcardType wildcard) {
            return erased(wildcard.getUpperBounds()[0]);
        }
        return type instanceof Class<?> plain ? plain : Object.class;
    }
}
