package dev.reprise.internal.state.graph;

import dev.reprise.internal.base.hash.Checksums;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * What only {@code Unsafe} can do. It writes a damaged static final field, and the fields of a record by their offsets, which it takes from a plain
 * class with the same fields; see {@link Frozen}. And it looks into a view whose owner nothing else leads to.
 */
final class RawFields {
    private final List<Field> fields;
    private final Object unsafe;
    private final Method allocate;
    private final int[] offsets;

    /** A write at a damaged offset could end the JVM. */
    private final Checksums offsetSums = new Checksums();

    private final Method[] writers;

    RawFields(List<Field> fields) throws ReflectiveOperationException {
        this.fields = fields;
        unsafe = unsafe();
        Class<?> type = unsafe.getClass();
        allocate = type.getMethod("allocateInstance", Class.class);
        offsets = new int[fields.size()];
        writers = new Method[fields.size()];
        Class<?> twin = new Definer().define(plainClass());
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] = Math.toIntExact((Long)
                    type.getMethod("objectFieldOffset", Field.class).invoke(unsafe, twin.getDeclaredField("f" + i)));
            writers[i] = writerOf(unsafe, erased(fields.get(i)));
        }
        offsetSums.take(offsets, offsets.length);
    }

    Object make(Class<?> record, @Nullable Object[] values) throws ReflectiveOperationException {
        return write(allocate.invoke(unsafe, record), values);
    }

    /** Gives a static final field of a primitive type the value that it had. */
    static void putBack(Field field, Object value) throws ReflectiveOperationException {
        Object unsafe = unsafe();
        Object base =
                unsafe.getClass().getMethod("staticFieldBase", Field.class).invoke(unsafe, field);
        Object offset =
                unsafe.getClass().getMethod("staticFieldOffset", Field.class).invoke(unsafe, field);
        writerOf(unsafe, erased(field)).invoke(unsafe, base, offset, value);
    }

    private static Method writerOf(Object unsafe, Class<?> held) throws NoSuchMethodException {
        String name = held.getSimpleName();
        return unsafe.getClass()
                .getMethod(
                        "put" + Character.toUpperCase(name.charAt(0)) + name.substring(1),
                        Object.class,
                        long.class,
                        held);
    }

    Object write(Object made, @Nullable Object[] values) throws ReflectiveOperationException {
        offsetSums.mend(offsets);
        for (int i = 0; i < offsets.length; i++) {
            Class<?> held = fields.get(i).getType();
            // Nothing else checks the class of what is written.
            writers[i].invoke(unsafe, made, (long) offsets[i], held.isPrimitive() ? values[i] : held.cast(values[i]));
        }
        return made;
    }

    /** The objects in the fields of an object. None if the JVM forbids the look. */
    static List<Object> referencesOf(Object object) {
        List<Object> held = new ArrayList<>();
        try {
            Object unsafe = unsafe();
            Method offset = unsafe.getClass().getMethod("objectFieldOffset", Field.class);
            Method read = unsafe.getClass().getMethod("getObject", Object.class, long.class);
            for (Field field : Fields.declaredBy(object.getClass())) {
                if (!field.getType().isPrimitive()) {
                    Optional.ofNullable(read.invoke(unsafe, object, offset.invoke(unsafe, field)))
                            .ifPresent(held::add);
                }
            }
            return held;
        } catch (ReflectiveOperationException e) {
            return List.of();
        }
    }

    /** By name, because javac's warning about this class cannot be suppressed. */
    private static Object unsafe() throws ReflectiveOperationException {
        Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        return instance.get(null);
    }

    private static Class<?> erased(Field field) {
        return field.getType().isPrimitive() ? field.getType() : Object.class;
    }

    /** A class file with these fields and nothing else. */
    private byte[] plainClass() {
        ClassWriter twin = new ClassWriter(0);
        twin.visit(Opcodes.V17, Opcodes.ACC_FINAL, "Twin", null, "java/lang/Object", null);
        for (int i = 0; i < fields.size(); i++) {
            twin.visitField(Opcodes.ACC_FINAL, "f" + i, erased(fields.get(i)).descriptorString(), null, null);
        }
        return twin.toByteArray();
    }

    private static final class Definer extends ClassLoader {
        Class<?> define(byte[] code) {
            return defineClass(null, code, 0, code.length);
        }
    }
}
