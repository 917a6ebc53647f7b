package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Array;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An array of objects. */
@SuppressWarnings("ReferenceEquality")
final class ReferenceArrayShape extends Shape {
    private final Class<?> element;

    ReferenceArrayShape(Class<?> array) {
        super(new Type(array.getName(), Type.Form.ELEMENTS, List.of(), List.of()));
        element = array.getComponentType();
    }

    @Override
    void read(Object array, Reader out) {
        @Nullable Object[] elements = (Object[]) array;
        out.open(type);
        int at = out.openTail(Tail.of(elements.length, Kind.SHAPE), elements.length);
        long[] words = out.image.words;
        for (int i = 0; i < elements.length; i++) {
            words[at + i] = out.number(elements[i]);
        }
    }

    @Override
    boolean holds(Object array, long[] words, int at, Comparison bound) {
        @Nullable Object[] elements = (Object[]) array;
        @Nullable Object[] objects = bound.objects;
        for (int i = 0; i < elements.length; i++) {
            if (elements[i] != objects[(int) words[at + 1 + i]]) {
                return false;
            }
        }
        return true;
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
        @Nullable Object[] elements = (Object[]) array;
        for (int i = 0; i < elements.length; i++) {
            Object value = in.cell(i, 0);
            if (elements[i] != value) {
                elements[i] = value;
            }
        }
    }
}
