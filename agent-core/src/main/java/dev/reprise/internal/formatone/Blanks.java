package dev.reprise.internal.formatone;

import java.lang.reflect.Constructor;
import java.util.Optional;

/** Makes an object without running its constructor, as deserialisation does. It needs no JVM flag. */
final class Blanks {
    private static final ClassValue<Optional<Constructor<?>>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Optional<Constructor<?>> computeValue(Class<?> type) {
            try {
                // By name, because javac's warning about this supported class cannot be suppressed.
                Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
                return Optional.of((Constructor<?>) factory.getMethod(
                                "newConstructorForSerialization", Class.class, Constructor.class)
                        .invoke(
                                factory.getMethod("getReflectionFactory").invoke(null),
                                type,
                                Object.class.getConstructor()));
            } catch (ReflectiveOperationException e) {
                return Optional.empty();
            }
        }
    };

    private Blanks() {}

    static Object of(Class<?> type) throws ReflectiveOperationException {
        return CONSTRUCTORS.get(type).orElseThrow(InstantiationException::new).newInstance();
    }
}
