package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A box, an enum's constant, a duration or an instant: a word or two, read without allocating. */
final class ValueShape extends Shape {
    final Class<?> of;

    private ValueShape(Class<?> of, List<Signal> words) {
        super(new Type(of.getName(), Type.Form.VALUE, words, List.of()));
        this.of = of;
    }

    static @Nullable Shape of(Class<?> type) {
        Class<?> unboxed = methodType(type).unwrap().returnType();
        if (Enum.class.isAssignableFrom(type) && type != Enum.class) {
            // A constant with a body is of a class of its own.
            Class<?> declaring = type.isEnum() ? type : type.getSuperclass();
            return new ValueShape(declaring, List.of(Signal.of("", declaring)));
        } else if (type == Duration.class || type == Instant.class) {
            return new ValueShape(type, List.of(Signal.of("seconds", long.class), Signal.of("nanos", int.class)));
        }
        return unboxed.isPrimitive() && unboxed != void.class
                ? new ValueShape(type, List.of(Signal.of("", unboxed)))
                : null;
    }

    /** What a word stands for in a field of this class; null if that is none of a primitive, a box and an enum. */
    static @Nullable Object valueOf(Class<?> type, long word) {
        if (type.isEnum()) {
            return Words.toEnum(type.getEnumConstants(), word);
        }
        Class<?> unboxed = type.isPrimitive() ? type : methodType(type).unwrap().returnType();
        return unboxed.isPrimitive() ? Kind.of(unboxed).box(word) : null;
    }

    @Override
    void read(Object value, Reader out) {
        int at = out.open(type);
        long[] words = out.image.words;
        if (value instanceof Duration duration) {
            words[at] = duration.getSeconds();
            words[at + 1] = duration.getNano();
        } else if (value instanceof Instant instant) {
            words[at] = instant.getEpochSecond();
            words[at + 1] = instant.getNano();
        } else {
            words[at] = value instanceof Enum<?> constant ? Words.fromEnum(constant) : Kind.unbox(value);
        }
    }

    @Override
    boolean frozen() {
        return true;
    }

    @Override
    @Nullable
    Object create(Source in) {
        if (of == Duration.class) {
            return Duration.ofSeconds(in.primitive(0), in.primitive(1));
        }
        return of == Instant.class
                ? Instant.ofEpochSecond(in.primitive(0), in.primitive(1))
                : valueOf(of, in.primitive(0));
    }
}
