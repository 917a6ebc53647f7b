package dev.reprise.injection.internal.live;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One number that a static final field leads to, where it lies in memory.
 *
 * @param offset in bytes, within its object
 */
record ConstantBits(String name, Object object, long offset, int bits) {
    /** The elements of arrays, and the fields of the program's own objects. */
    static List<ConstantBits> of(Map<String, Object> roots) {
        List<ConstantBits> all = new ArrayList<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        roots.forEach((name, root) -> add(name, root, seen, all));
        return all;
    }

    /** The bytes of a number are little-endian. */
    void flip(int bit) {
        long at = offset + bit / Byte.SIZE;
        unsafe("putByte", object, at, (byte) ((byte) unsafe("getByte", object, at) ^ 1 << bit % Byte.SIZE));
    }

    private static void add(String name, @Nullable Object object, Set<Object> seen, List<ConstantBits> all) {
        if (object == null || object instanceof Enum || !seen.add(object)) {
            return;
        } else if (object instanceof Map<?, ?> map) {
            map.forEach((key, value) -> add(name + '[' + key + ']', value, seen, all));
        } else if (object instanceof Object[] || object instanceof List) {
            Object[] members = object instanceof List<?> list ? list.toArray() : (Object[]) object;
            IntStream.range(0, members.length).forEach(i -> add(name + '[' + i + ']', members[i], seen, all));
        } else if (object.getClass().isArray()) {
            int base = (int) unsafe("arrayBaseOffset", object.getClass());
            int scale = (int) unsafe("arrayIndexScale", object.getClass());
            IntStream.range(0, Array.getLength(object))
                    .forEach(i -> all.add(new ConstantBits(
                            name + '[' + i + ']', object, base + (long) i * scale, scale * Byte.SIZE)));
        } else if (object.getClass().getClassLoader() != null) {
            addFields(name, object, seen, all);
        }
    }

    /** Those of 4 and 8 bytes. A place counts only if it has the field's value. */
    private static void addFields(String name, Object object, Set<Object> seen, List<ConstantBits> all) {
        List<Field> fields = Stream.of(object.getClass().getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                .toList();
        for (Field field : fields) {
            String type = field.getType().getName();
            try {
                if (bytesOf(field) > 0) {
                    long offset = object instanceof Record || object.getClass().isHidden()
                            ? offsetAmong(fields, field)
                            : (long) unsafe("objectFieldOffset", field);
                    if (unsafe("get" + Character.toUpperCase(type.charAt(0)) + type.substring(1), object, offset)
                            .equals(field.get(object))) {
                        all.add(new ConstantBits(
                                name + '.' + field.getName(), object, offset, bytesOf(field) * Byte.SIZE));
                    }
                } else if (!field.getType().isPrimitive()) {
                    add(name + '.' + field.getName(), field.get(object), seen, all);
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    /** The JVM does not tell where a record's fields lie. One of 4 bytes ends its header, and those of 8 come before the other ones, each in their order. */
    private static long offsetAmong(List<Field> fields, Field field) {
        List<Field> wide =
                fields.stream().filter(each -> bytesOf(each) == Long.BYTES).toList();
        int narrow = fields.stream()
                .filter(each -> bytesOf(each) == Integer.BYTES)
                .toList()
                .indexOf(field);
        long first = 2L * Long.BYTES;
        if (narrow < 0) {
            return first + (long) Long.BYTES * wide.indexOf(field);
        }
        return first + (narrow == 0 ? 0 : (long) Long.BYTES * wide.size()) + Integer.BYTES * (narrow - 1L);
    }

    private static int bytesOf(Field field) {
        Class<?> type = field.getType();
        return type == double.class || type == long.class
                ? Long.BYTES
                : type == float.class || type == int.class ? Integer.BYTES : 0;
    }

    /** By name, because javac's warning about this class cannot be suppressed. */
    private static Object unsafe(String name, Object... arguments) {
        try {
            Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return Stream.of(instance.getType().getMethods())
                    .filter(method -> method.getName().equals(name) && method.getParameterCount() == arguments.length)
                    .findFirst()
                    .orElseThrow()
                    .invoke(instance.get(null), arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
