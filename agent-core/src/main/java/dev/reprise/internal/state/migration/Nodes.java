package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Turns an image into {@link Node}s, and back. */
final class Nodes {
    private Nodes() {}

    /**
     * One for each record.
     *
     * @param standIn what to put in the place of a reference to a constant
     * @throws IllegalArgumentException if the image is malformed
     */
    static List<Node> read(Image image, UnaryOperator<Node> standIn) {
        Records records = Records.of(image);
        List<Node> nodes = new ArrayList<>();
        for (int record = 0; record < records.count(); record++) {
            Node node = new Node(records.type(record));
            node.record = record;
            for (int i = 0; i < node.type.primitives.size(); i++) {
                node.fields[i] =
                        new Value.Word(node.type.primitives.get(i), image.words[records.start(record) + 1 + i]);
            }
            nodes.add(node.isConstant() ? standIn.apply(node) : node);
        }
        for (int record = 0; record < records.count(); record++) {
            if (records.type(record).id != Type.CONSTANT.id) {
                link(nodes, records, record);
            }
        }
        return nodes;
    }

    /** The objects that some roots lead to, in the order of an image's records. A value is there once for each reference to it. */
    static List<Node> inOrder(List<Node> roots) {
        return new Walk(roots).nodes;
    }

    /** With a head of zeros. Its types, and its constants, must be in the dictionary before it is read. */
    static Image write(List<Node> roots, Dictionary dictionary, int head) {
        Walk walk = new Walk(roots);
        walk.nodes.forEach(node -> dictionary.add(node.type));
        return Image.restored(
                dictionary,
                head,
                LongStream.concat(LongStream.of(new long[head]), walk.words.build())
                        .toArray());
    }

    /** A copy of all that a value leads to, with another object in the place of one. */
    static Value copy(Value value, Node replaced, Node replacement) {
        Map<Value, Node> copies = new HashMap<>();
        List<Node> all = value instanceof Node root ? inOrder(List.of(root)) : List.of();
        all.forEach(node -> copies.put(node, new Node(node.type)));
        UnaryOperator<Value> copied = each ->
                each.equals(replaced) ? replacement : each instanceof Node ? requireNonNull(copies.get(each)) : each;
        for (Node node : all) {
            Node copy = requireNonNull(copies.get(node));
            Arrays.setAll(copy.fields, field -> copied.apply(node.fields[field]));
            copy.tail = node.tail;
            copy.cells = Stream.of(node.cells).map(copied).toArray(Value[]::new);
        }
        return copied.apply(value);
    }

    private static void link(List<Node> nodes, Records records, int record) {
        Node node = nodes.get(record);
        IntFunction<Value> target = word -> records.targetAt(word) < 0 ? Value.NULL : nodes.get(records.targetAt(word));
        for (int i = node.type.primitives.size(); i < node.fields.length; i++) {
            node.fields[i] = target.apply(records.start(record) + 1 + i);
        }
        if (node.type.hasTail()) {
            node.tail = records.tail(record);
            List<Signal> columns = IntStream.range(0, node.type.columns())
                    .mapToObj(column -> Signal.of("", Tail.kind(node.tail, column)))
                    .toList();
            int first = records.firstCell(record);
            node.cells = new Value[records.end(record) - first];
            Arrays.setAll(node.cells, cell -> {
                Signal column = columns.get(cell % columns.size());
                return column.kind() == Kind.SHAPE
                        ? target.apply(first + cell)
                        : new Value.Word(column, records.words()[first + cell]);
            });
        }
    }

    /** Breadth first from each root in turn, as a capture goes. */
    private static final class Walk {
        final List<Node> nodes = new ArrayList<>();
        final LongStream.Builder words = LongStream.builder();
        private final Map<Node, Integer> numbers = new HashMap<>();

        Walk(List<Node> roots) {
            int next = 0;
            for (Node root : roots) {
                for (wordOf(root); next < nodes.size(); next++) {
                    Node node = nodes.get(next);
                    words.add(node.type.id);
                    Stream.of(node.fields).forEach(value -> words.add(wordOf(value)));
                    if (node.type.hasTail()) {
                        words.add(node.tail);
                    }
                    Stream.of(node.cells).forEach(value -> words.add(wordOf(value)));
                }
            }
        }

        private long wordOf(Value value) {
            if (!(value instanceof Node node)) {
                return value instanceof Value.Word word ? word.bits() : 0;
            } else if (!numbers.containsKey(node) || (node.type.isValue() && !node.isConstant())) {
                nodes.add(node);
                numbers.put(node, nodes.size());
            }
            return requireNonNull(numbers.get(node));
        }
    }
}
