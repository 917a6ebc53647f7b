package dev.reprise;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.stream.Stream;

/** Writes what the language does not let anyone write, as a flipped bit does. */
final class RawWrites {
    private RawWrites() {}

    /** Replaces the double of this value in a record of two doubles. */
    static void ofRecord(Object record, double from, double to) {
        for (long offset = 8; offset <= 24; offset += 8) {
            if (call("getDouble", record, offset).equals(from)) {
                call("putDouble", record, offset, to);
            }
        }
    }

    static void ofStatic(Class<?> type, String name, double value) {
        call(
                "putDouble",
                call("staticFieldBase", field(type, name)),
                call("staticFieldOffset", field(type, name)),
                value);
    }

    static void ofFinal(Object object, String name, double value) {
        call("putDouble", object, call("objectFieldOffset", field(object.getClass(), name)), value);
    }

    private static Field field(Class<?> type, String name) {
        return Stream.of(type.getDeclaredFields())
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Object call(String name, Object... arguments) {
        try {
            Field instance = field(Class.forName("sun.misc.Unsafe"), "theUnsafe");
            instance.setAccessible(true);
            Method method = Stream.of(instance.getType().getMethods())
                    .filter(each -> each.getName().equals(name) && each.getParameterCount() == arguments.length)
                    .findFirst()
                    .orElseThrow();
            return method.invoke(instance.get(null), arguments);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }
}
