package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Array;
import java.util.List;

/** An array of primitives, one to a word. */
final class PrimitiveArrayShape extends Shape {
    private final Class<?> element;
    private final Kind kind;

    PrimitiveArrayShape(Class<?> array) {
        super(new Type(array.getName(), Type.Form.ELEMENTS, List.of(), List.of()));
        element = array.getComponentType();
        kind = Kind.of(element);
    }

    @Override
    void read(Object array, Reader out) {
        int length = Array.getLength(array);
        out.open(type);
        int at = out.openTail(Tail.of(length, kind), length);
        Words.read(array, 0, length, out.image.words, at);
    }

    @Override
    boolean fits(Object array, Source in) {
        return Array.getLength(array) == in.rows();
    }

    @Override
    Object create(Source in) {
        return Array.newInstance(element, in.rows());
    }

    @Override
    void write(Object array, Source in) {
        Words.write(array, in.words(), in.firstCell());
    }
}
