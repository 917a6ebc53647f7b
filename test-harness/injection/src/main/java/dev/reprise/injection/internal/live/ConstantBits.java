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

    /** The JVM does not tell where a record's fields lie, but it puts those of 8 bytes first, in their order. */
    private static void addFields(String name, Object object, Set<Object> seen, List<ConstantBits> all) {
        long wide = 2 * Long.BYTES;
        for (Field field : object.getClass().getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) || !field.trySetAccessible()) {
                continue;
            }
            try {
                if (field.getType() == double.class || field.getType() == long.class) {
                    long offset = object instanceof Record || object.getClass().isHidden()
                            ? wide
                            : (long) unsafe("objectFieldOffset", field);
                    wide += Long.BYTES;
                    if (unsafe(field.getType() == long.class ? "getLong" : "getDouble", object, offset)
                            .equals(field.get(object))) {
                        all.add(new ConstantBits(name + '.' + field.getName(), object, offset, Long.SIZE));
                    }
                } else if (!field.getType().isPrimitive()) {
                    add(name + '.' + field.getName(), field.get(object), seen, all);
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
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
