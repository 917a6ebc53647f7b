package dev.reprise.injection.internal.trial;

import dev.reprise.RecoveryAgent;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One array of numbers that an agent keeps, as a fault in memory sees it.
 *
 * @param name the class and the field that hold it
 */
public record DataArray(String name, Object array) {
    private static final String AGENT = "dev.reprise.internal.";

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> each = type; each.getName().startsWith(AGENT); each = each.getSuperclass()) {
                Stream.of(each.getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers())
                                && !field.getType().isPrimitive())
                        .sorted(Comparator.comparing(Field::getName))
                        .forEach(fields::add);
            }
            fields.forEach(field -> field.setAccessible(true));
            return fields;
        }
    };

    /**
     * Every one that an agent leads to, found by reflection, so that a new one is struck too. The arrays of the law's own objects are
     * left out: the agent holds them only as objects.
     */
    public static List<DataArray> allOf(RecoveryAgent agent) {
        List<DataArray> found = new ArrayList<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> holders = new ArrayDeque<>(List.of(agent));
        while (!holders.isEmpty()) {
            Object holder = holders.remove();
            for (Field field : FIELDS.get(holder.getClass())) {
                Object value = valueOf(field, holder);
                if (value != null
                        && field.getType().isArray()
                        && value.getClass().getComponentType().isPrimitive()) {
                    if (Array.getLength(value) > 0 && seen.add(value)) {
                        found.add(new DataArray(
                                field.getDeclaringClass().getSimpleName() + '.' + field.getName(), value));
                    }
                } else {
                    follow(value, field.getType() != Object.class, seen, holders);
                }
            }
        }
        return found;
    }

    /** @param open whether to look inside it, if it is an array or a list */
    private static void follow(@Nullable Object value, boolean open, Set<Object> seen, Deque<Object> holders) {
        if (value == null) {
            return;
        } else if (value instanceof Object[] elements && open) {
            boolean typed = value.getClass() != Object[].class;
            for (Object element : elements) {
                follow(element, typed, seen, holders);
            }
        } else if (value instanceof List<?> elements && open) {
            elements.forEach(element -> follow(element, false, seen, holders));
        } else if (value.getClass().getName().startsWith(AGENT) && !(value instanceof Enum) && seen.add(value)) {
            holders.add(value);
        }
    }

    private static @Nullable Object valueOf(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    public int length() {
        return Array.getLength(array);
    }

    /** How far it is in use: up to its last element that is not zero, and at least one. */
    public int used() {
        int used = length();
        while (used > 1 && get(used - 1) == 0) {
            used--;
        }
        return used;
    }

    /** The bits of one element. */
    public int bits() {
        Class<?> type = array.getClass().getComponentType();
        if (type == long.class || type == double.class) {
            return Long.SIZE;
        } else if (type == int.class || type == float.class) {
            return Integer.SIZE;
        } else if (type == boolean.class) {
            return 1;
        }
        return type == byte.class ? Byte.SIZE : Short.SIZE;
    }

    /** The bits of an element, as a word. */
    public long get(int index) {
        if (array instanceof long[] words) {
            return words[index];
        } else if (array instanceof double[] doubles) {
            return Double.doubleToRawLongBits(doubles[index]);
        } else if (array instanceof float[] floats) {
            return Float.floatToRawIntBits(floats[index]);
        } else if (array instanceof boolean[] flags) {
            return flags[index] ? 1 : 0;
        }
        return Array.getLong(array, index);
    }

    public void flip(int index, int bit) {
        long word = get(index) ^ 1L << bit;
        if (array instanceof long[] words) {
            words[index] = word;
        } else if (array instanceof int[] numbers) {
            numbers[index] = (int) word;
        } else if (array instanceof double[] doubles) {
            doubles[index] = Double.longBitsToDouble(word);
        } else if (array instanceof float[] floats) {
            floats[index] = Float.intBitsToFloat((int) word);
        } else if (array instanceof boolean[] flags) {
            flags[index] = word != 0;
        } else if (array instanceof char[] characters) {
            characters[index] = (char) word;
        } else if (array instanceof short[] shorts) {
            shorts[index] = (short) word;
        } else {
            Array.setByte(array, index, (byte) word);
        }
    }
}
