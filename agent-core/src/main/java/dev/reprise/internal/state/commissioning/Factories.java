package dev.reprise.internal.state.commissioning;

import static java.util.Objects.requireNonNull;

import dev.reprise.ControlLaw;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Supplier;

/** Makes laws from their classes, for replay and for fault injection. Each error says what to do. */
public final class Factories {
    private Factories() {}

    /** @throws IllegalArgumentException if the class is missing, cannot be loaded or is no law */
    public static Class<? extends ControlLaw> lawClass(String name, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            if (!ControlLaw.class.isAssignableFrom(type)) {
                throw new IllegalArgumentException(
                        "class " + name + " does not implement " + ControlLaw.class.getName());
            }
            // Finds a missing library now, and not in the middle of commissioning.
            requireNonNull(type.getDeclaredFields());
            // A journal may name any class, so only a law is initialised.
            return Class.forName(name, true, loader).asSubclass(ControlLaw.class);
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException(
                    "class " + name
                            + " was not found; give its directory or jar with --classpath, and write a nested class as Outer$Inner",
                    e);
        } catch (LinkageError e) {
            throw new IllegalArgumentException("class " + name + " cannot be loaded: " + describe(e), e);
        }
    }

    /** @throws IllegalArgumentException now if the class has no constructor without arguments, or later if that throws */
    public static <T> Supplier<T> of(Class<T> type) {
        Constructor<T> constructor;
        try {
            constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(
                    "class " + type.getName()
                            + " needs a constructor without arguments; a small subclass can supply them",
                    e);
        }
        return () -> {
            try {
                return constructor.newInstance();
            } catch (ReflectiveOperationException | LinkageError e) {
                throw new IllegalArgumentException("class " + type.getName() + " cannot be built: " + describe(e), e);
            }
        };
    }

    private static String describe(Throwable failure) {
        boolean wrapper =
                failure instanceof InvocationTargetException || failure instanceof ExceptionInInitializerError;
        Throwable cause = wrapper && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof NoClassDefFoundError) {
            return "it needs " + String.valueOf(cause.getMessage()).replace('/', '.')
                    + "; add that library to --classpath";
        }
        return cause instanceof InstantiationException ? "it is abstract" : cause.toString();
    }
}
