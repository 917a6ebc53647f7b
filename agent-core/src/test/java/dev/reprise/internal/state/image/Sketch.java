package dev.reprise.internal.state.image;

import java.util.Arrays;
import java.util.List;

/** Writes an image by hand, a record at a time. A reference is a record's number, from 1. */
final class Sketch {
    static final Type LAW =
            new Type("", Type.Form.FIELDS, List.of(Signal.of("gain", Kind.INT)), List.of("left", "right"));
    static final Type NODE = new Type("Node", Type.Form.FIELDS, List.of(Signal.of("x", Kind.INT)), List.of("next"));
    static final Type LIST = new Type("List", Type.Form.ELEMENTS, List.of(), List.of());
    static final Type MAP = new Type("Map", Type.Form.ENTRIES, List.of(), List.of());
    static final Type TEXT = new Type("String", Type.Form.TEXT, List.of(), List.of());

    final Image image = new Image(new Dictionary(), 0, 0);

    Sketch add(Type type, long... words) {
        image.dictionary.add(type);
        int at = image.extend(1 + words.length);
        image.words[at] = type.id;
        System.arraycopy(words, 0, image.words, at + 1, words.length);
        return this;
    }

    /** A list of so many zeros. */
    Sketch zeros(int count) {
        return add(LIST, Arrays.copyOf(new long[] {Tail.of(count, Kind.INT)}, 1 + count));
    }

    Records records() {
        return Records.of(image);
    }

    /** A list of a node and a null, and a map from "up" to the same node. The node leads back to the list. */
    static Sketch tangle() {
        return new Sketch()
                .add(LAW, 7, 2, 3)
                .add(LIST, Tail.of(2, Kind.SHAPE), 4, 0)
                .add(MAP, Tail.of(1, Kind.SHAPE), 5, 4)
                .add(NODE, 9, 2)
                .add(TEXT, Tail.of(2, Kind.CHAR), 'u' | 'p' << 16);
    }

    /** So many nodes in a row, from the law's left. */
    static Sketch chain(int nodes) {
        Sketch sketch = new Sketch().add(LAW, 0, 2, 0);
        for (int node = 1; node <= nodes; node++) {
            sketch.add(NODE, node, node < nodes ? node + 2 : 0);
        }
        return sketch;
    }
}
