package dev.reprise.internal.state.migration;

import dev.reprise.internal.state.graph.Fields;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Changes some of an instance's values, as its jobs would. */
final class RandomJobs {
    private final SplittableRandom random;

    RandomJobs(long seed) {
        random = new SplittableRandom(seed);
    }

    static List<Field> fieldsOf(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                .toList();
    }

    /** The object itself, or one to take its place. */
    @SuppressWarnings("unchecked")
    Object change(Object value, Type type) {
        if (value instanceof List<?> || value instanceof Map<?, ?>) {
            Type[] arguments = ((ParameterizedType) type).getActualTypeArguments();
            Type member = arguments[arguments.length - 1];
            int how = random.nextInt(4);
            if (value instanceof List<?>) {
                List<Object> list = (List<Object>) value;
                list.replaceAll(each -> change(each, member));
                list.addAll(how == 0 ? List.of(change(make(member), member)) : List.of());
            } else {
                Map<String, Object> map = (Map<String, Object>) value;
                map.replaceAll((key, each) -> change(each, member));
                map.putAll(how == 0 ? Map.of("k" + (2 + random.nextInt(2)), change(make(member), member)) : Map.of());
                map.remove(how == 1 ? "k0" : "");
            }
            return value;
        } else if (value instanceof double[] array) {
            array[0] += random.nextInt(3) / 2 * 10;
            return array;
        } else if (value instanceof Record) {
            return construct(value.getClass(), field -> change(Fields.get(field, value), field.getGenericType()));
        } else if (value.getClass().getClassLoader() == null || value instanceof Enum) {
            return random.nextInt(3) == 0 ? make(type) : value;
        }
        fieldsOf(value.getClass())
                .forEach(field -> Fields.set(field, value, change(Fields.get(field, value), field.getGenericType())));
        return value;
    }

    private Object make(Type type) {
        Class<?> raw = (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
        int number = 10 + random.nextInt(90);
        return switch (raw.getSimpleName()) {
            case "int", "Integer" -> number;
            case "long" -> (long) number;
            case "double", "Double" -> number / 4.0;
            case "boolean" -> number % 2 == 0;
            case "String" -> "t" + number;
            case "Mode" -> raw.getEnumConstants()[number % raw.getEnumConstants().length];
            case "double[]" -> new double[] {number};
            case "List" -> new ArrayList<>();
            case "Map" -> new TreeMap<>();
            default -> construct(raw, field -> make(field.getGenericType()));
        };
    }

    static Object construct(Class<?> type, Function<Field, Object> component) {
        try {
            Constructor<?> constructor = type.getDeclaredConstructors()[0];
            constructor.setAccessible(true);
            return constructor.newInstance(
                    type.isRecord() ? fieldsOf(type).stream().map(component).toArray() : new Object[0]);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }
}
