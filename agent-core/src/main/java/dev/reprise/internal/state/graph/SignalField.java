package dev.reprise.internal.state.graph;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Range;
import dev.reprise.internal.state.image.Signal;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One {@link Input} or {@link Output} field.
 *
 * @param length that of an array of primitives, or -1
 */
record SignalField(Field field, String name, int length, String unit, Range range) {
    static List<SignalField> inputsOf(Object law) {
        List<SignalField> pins = new ArrayList<>();
        for (Field field : marked(law, Input.class)) {
            Input input = field.getAnnotation(Input.class);
            if (!(input.min() <= input.max())) {
                throw refusal(field, "has a min that is not below its max");
            }
            if (input.event()
                    && !Set.of(boolean.class, List.class, Optional.class).contains(field.getType())) {
                throw refusal(field, "is an event, so it must be a boolean, a List or an Optional");
            } else if (input.event() && field.getType() == Optional.class && Modifier.isFinal(field.getModifiers())) {
                throw refusal(field, "is final, so it can never change; remove final");
            }
            Range range = field.getType().isEnum()
                    ? new Range(1, field.getType().getEnumConstants().length)
                    : new Range(input.min(), input.max(), input.allowNaN());
            pins.add(of(law, field, input.unit(), range));
        }
        return pins;
    }

    static List<SignalField> outputsOf(Object law) {
        List<SignalField> pins = new ArrayList<>();
        for (Field field : marked(law, Output.class)) {
            Output output = field.getAnnotation(Output.class);
            if (!(output.min() <= output.max())) {
                throw refusal(field, "has a min that is not below its max");
            }
            Range stated = field.getType().isEnum() ? Range.FINITE : new Range(output.min(), output.max());
            pins.add(of(law, field, output.unit(), output.allowNonFinite() ? stated.orNonFinite() : stated));
        }
        return pins;
    }

    static boolean isSignal(Field field) {
        return field.isAnnotationPresent(Input.class) || field.isAnnotationPresent(Output.class);
    }

    /** Whether it is a fixed number of words: a primitive, an enum, or an array of primitives that the constructor made. */
    boolean isPlain() {
        return length >= 0 || field.getType().isPrimitive() || field.getType().isEnum();
    }

    private static List<Field> marked(Object law, Class<? extends Annotation> mark) {
        for (Class<?> type = law.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.isAnnotationPresent(mark) && Modifier.isStatic(field.getModifiers())) {
                    throw refusal(field, "is static, but each replica needs its own");
                }
            }
        }
        return Fields.declaredBy(law.getClass()).stream()
                .filter(field -> field.isAnnotationPresent(mark))
                .toList();
    }

    private static SignalField of(Object law, Field field, String unit, Range range) {
        Class<?> type = field.getType();
        if (!field.trySetAccessible()) {
            throw refusal(field, "is closed to the agent; open its package to dev.reprise");
        } else if (Modifier.isTransient(field.getModifiers())) {
            throw refusal(field, "is transient, but inputs and outputs are part of the state; remove transient");
        } else if ((type.isPrimitive() || type.isEnum()) && Modifier.isFinal(field.getModifiers())) {
            throw refusal(field, "is final, so it can never change; remove final");
        } else if (Fields.isFrozen(law.getClass())) {
            throw refusal(field, "cannot be written; a law must be a class, not a record");
        }
        Object array = type.isArray() && type.getComponentType().isPrimitive() ? Fields.get(field, law) : null;
        String name = Fields.name(
                field,
                Fields.declaredBy(law.getClass()).stream()
                        .filter(SignalField::isSignal)
                        .toList());
        return new SignalField(field, name, array == null ? -1 : Array.getLength(array), unit, range);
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
            throw refusal(field, "cannot be written");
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
        List<Range> ranges = new ArrayList<>(
                Collections.nCopies(length < 0 ? 1 : length, element == float.class ? range.ofFloats() : range));
        if (length >= 0) {
            ranges.add(0, new Range(length, length));
        }
        return ranges;
    }

    private Signal signal(String suffix, Kind kind) {
        return new Signal(
                name + suffix,
                Hashes.of("pin " + field.getName() + suffix) | 1,
                kind,
                unit,
                Signal.labelsOf(field.getType()));
    }
}
