package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.code.ClassFile;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record or a lambda with given values in its fields, which reflection may not write.
 *
 * <p>A constructor that only assigns is simply called. Any other may change what it is given, as one that normalises an angle does, so
 * the fields of a blank object are written through {@code sun.misc.Unsafe}. That refuses to say where a record's fields lie, but the
 * JVM lays out a plain class with the same fields in the same way. The result is read back either way.
 */
final class Frozen {
    private static final ClassValue<Frozen> OF_CLASS = new ClassValue<>() {
        @Override
        protected Frozen computeValue(Class<?> type) {
            return new Frozen(type);
        }
    };

    private final Class<?> type;
    /** In the order of the constructor's parameters. */
    private final List<Field> declared;

    private final Constructor<?> constructor;
    private final boolean onlyAssigns;
    private volatile @Nullable RawFields raw;

    private Frozen(Class<?> type) {
        this.type = type;
        declared = Fields.declaredBy(type);
        Class<?>[] parameters = declared.stream().map(Field::getType).toArray(Class<?>[]::new);
        try {
            constructor = type.getDeclaredConstructor(parameters);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
        constructor.setAccessible(true);
        String descriptor = methodType(void.class, parameters).toMethodDescriptorString();
        // Two instructions call the superclass's constructor, three store each field, and one returns.
        onlyAssigns = type.isHidden()
                || ClassFile.of(type.getName(), type.getClassLoader())
                        .map(file -> file.lengthOf("<init>", descriptor) == 3 + 3 * parameters.length)
                        .orElse(true);
    }

    static Frozen of(Class<?> type) {
        return OF_CLASS.get(type);
    }

    /** A handle from {@link Handles#construct}; or null if the constructor does more than assign, or takes more than these fields. */
    @Nullable
    MethodHandle fromWords(List<Field> fields) {
        try {
            return onlyAssigns && fields.size() == declared.size() && fields.size() <= Transfer.MOST_FIELDS
                    ? Handles.construct(constructor, declared, fields)
                    : null;
        } catch (IllegalAccessException e) {
            return null;
        }
    }

    /** Null if it cannot be done. A field that is not among those given is left at zero. */
    @Nullable
    Object make(List<Field> fields, @Nullable Object[] values) {
        @Nullable Object[] arguments = argumentsOf(fields, values);
        Object made = onlyAssigns ? construct(arguments) : writeRaw(arguments);
        if (!holds(made, fields, values)) {
            made = onlyAssigns ? writeRaw(arguments) : construct(arguments);
        }
        return holds(made, fields, values) ? made : null;
    }

    /** Puts right the fields of a record that has been damaged, where others hold it by its identity. */
    void overwrite(Object record, List<Field> fields, @Nullable Object[] values) {
        try {
            new RawFields(declared).write(record, argumentsOf(fields, values));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private @Nullable Object[] argumentsOf(List<Field> fields, @Nullable Object[] values) {
        @Nullable Object[] arguments = new Object[declared.size()];
        for (int i = 0; i < arguments.length; i++) {
            int given = fields.indexOf(declared.get(i));
            arguments[i] = given >= 0
                    ? values[given]
                    : ValueShape.valueOf(declared.get(i).getType(), 0);
        }
        return arguments;
    }

    private @Nullable Object construct(@Nullable Object[] arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private @Nullable Object writeRaw(@Nullable Object[] arguments) {
        try {
            RawFields writer = raw == null ? new RawFields(declared) : raw;
            raw = writer;
            return type.isRecord() ? requireNonNull(writer).make(type, arguments) : null;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean holds(@Nullable Object made, List<Field> fields, @Nullable Object[] values) {
        for (int i = 0; made != null && i < values.length; i++) {
            Object held = Fields.get(fields.get(i), made);
            if (fields.get(i).getType().isPrimitive() ? !Objects.equals(held, values[i]) : held != values[i]) {
                return false;
            }
        }
        return made != null;
    }
}
