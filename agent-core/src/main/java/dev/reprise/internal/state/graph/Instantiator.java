package dev.reprise.internal.state.graph;

import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes an object without running its class's constructor, as deserialisation does. It uses {@code sun.reflect.ReflectionFactory},
 * which the JDK supports for that purpose and which needs no JVM flag.
 */
public final class Instantiator {
    private static final ClassValue<Map<Constructor<?>, Constructor<?>>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Map<Constructor<?>, Constructor<?>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private static final Constructor<?> OBJECT = Object.class.getConstructors()[0];

    private Instantiator() {}

    /** Null if none can be made. */
    public static @Nullable Object of(Class<?> type) {
        return of(type, OBJECT);
    }

    /** What makes the same, for a caller that makes many. */
    static Constructor<?> blankMaker(Class<?> type) throws ReflectiveOperationException {
        return makerOf(type, OBJECT);
    }

    /** Runs only the constructor of a superclass. Null if that cannot be done. */
    static @Nullable Object of(Class<?> type, Constructor<?> inherited, @Nullable Object... arguments) {
        try {
            return makerOf(type, inherited).newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static Constructor<?> makerOf(Class<?> type, Constructor<?> inherited) throws ReflectiveOperationException {
        Constructor<?> constructor = type == inherited.getDeclaringClass()
                ? inherited
                : CONSTRUCTORS.get(type).get(inherited);
        if (constructor == null) {
            constructor = (Constructor<?>) ask("newConstructorForSerialization", type, inherited);
            CONSTRUCTORS.get(type).put(inherited, constructor);
        }
        return constructor;
    }

    /** Calls a method of the factory. By name, because javac's warning about that class cannot be suppressed. */
    static Object ask(String method, Object... arguments) throws ReflectiveOperationException {
        Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
        return factory.getMethod(
                        method, Stream.of(arguments).map(Object::getClass).toArray(Class<?>[]::new))
                .invoke(factory.getMethod("getReflectionFactory").invoke(null), arguments);
    }
}
