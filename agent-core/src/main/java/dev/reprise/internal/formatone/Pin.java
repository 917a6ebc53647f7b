package dev.reprise.internal.formatone;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.internal.image.CommissioningException;
import dev.reprise.internal.image.Hashes;
import dev.reprise.internal.image.Kind;
import dev.reprise.internal.image.Range;
import dev.reprise.internal.image.Signal;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One {@link Input} or {@link Output} field.
 *
 * @param length an array's, or -1
 * @param least the least valid value, or NaN if every value is valid
 */
record Pin(Field field, int length, String unit, double least, double greatest) {
    static List<Pin> inputsOf(Object law) {
        List<Pin> pins = new ArrayList<>();
        for (Field field : marked(law, Input.class)) {
            Input input = field.getAnnotation(Input.class);
            if (!(input.min() <= input.max())) {
                throw refusal(field, "has a min that is not below its max");
            }
            if (field.getType().isEnum()) {
                pins.add(of(law, field, input.unit(), 1, field.getType().getEnumConstants().length));
            } else {
                pins.add(of(law, field, input.unit(), input.min(), input.max()));
            }
        }
        return pins;
    }

    static List<Pin> outputsOf(Object law) {
        List<Pin> pins = new ArrayList<>();
        for (Field field : marked(law, Output.class)) {
            Output output = field.getAnnotation(Output.class);
            pins.add(of(
                    law,
                    field,
                    output.unit(),
                    output.allowNonFinite() ? Double.NaN : -Double.MAX_VALUE,
                    Double.MAX_VALUE));
        }
        return pins;
    }

    private static List<Field> marked(Object law, Class<? extends java.lang.annotation.Annotation> mark) {
        for (Class<?> type = law.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.isAnnotationPresent(mark) && Modifier.isStatic(field.getModifiers())) {
                    throw refusal(field, "is static, but each replica needs its own");
                }
            }
        }
        return Accessor.instanceFields(law.getClass()).stream()
                .filter(field -> field.isAnnotationPresent(mark))
                .toList();
    }

    private static Pin of(Object law, Field field, String unit, double least, double greatest) {
        Class<?> type = field.getType();
        if (!field.trySetAccessible()) {
            throw refusal(field, "is closed to the agent; open its package to dev.reprise");
        }
        if (Modifier.isTransient(field.getModifiers())) {
            throw refusal(field, "is transient, but inputs and outputs are part of the state; remove transient");
        }
        if (type.isPrimitive() || type.isEnum()) {
            if (Modifier.isFinal(field.getModifiers())) {
                throw refusal(field, "is final, so it can never change; remove final");
            }
            return new Pin(field, -1, unit, least, greatest);
        }
        if (!type.isArray() || !type.getComponentType().isPrimitive()) {
            throw refusal(
                    field,
                    "is a " + type.getTypeName()
                            + ", but an input or output is a primitive, an enum or an array of primitives");
        }
        Object array = Accessor.get(field, law);
        if (array == null) {
            throw refusal(field, "is null; make the array in the constructor, so that its length is known");
        }
        return new Pin(field, Array.getLength(array), unit, least, greatest);
    }

    private static CommissioningException refusal(Field field, String problem) {
        return new CommissioningException("field " + field.getName() + ' ' + problem);
    }

    MethodHandle reader(int offset) {
        try {
            return length < 0 ? Handles.readWord(field, offset) : Handles.readArray(field, offset, length);
        } catch (IllegalAccessException e) {
            throw refusal(field, "cannot be read");
        }
    }

    MethodHandle writer(int offset) {
        try {
            return length < 0 ? Handles.writeWord(field, offset) : Handles.writeArray(field, offset, length);
        } catch (IllegalAccessException e) {
            throw refusal(field, "cannot be written; a law must be a class, not a record");
        }
    }

    List<Signal> signals() {
        Class<?> type = field.getType();
        if (length < 0) {
            return List.of(signal("", type.isEnum() ? Kind.ENUM : Kind.of(type)));
        }
        Kind kind = Kind.of(type.getComponentType());
        return Stream.concat(
                        Stream.of(signal(".length", Kind.SHAPE)),
                        IntStream.range(0, length).mapToObj(i -> signal("[" + i + ']', kind)))
                .toList();
    }

    /** The valid values of each signal. */
    List<Range> ranges() {
        Class<?> element = length < 0 ? field.getType() : field.getType().getComponentType();
        Range range =
                element == float.class ? new Range(asFloat(least), asFloat(greatest)) : new Range(least, greatest);
        List<Range> ranges = new ArrayList<>(Collections.nCopies(length < 0 ? 1 : length, range));
        if (length >= 0) {
            ranges.add(0, new Range(length, length));
        }
        return ranges;
    }

    /** The float nearest to 0.1 is above it, and must still pass a max of 0.1. */
    private static double asFloat(double bound) {
        return Float.isFinite((float) bound) ? (float) bound : bound;
    }

    private Signal signal(String suffix, Kind kind) {
        String name = field.getName() + suffix;
        return new Signal(name, Hashes.of("pin " + name) | 1, kind, unit, Signal.labelsOf(field.getType()));
    }
}
