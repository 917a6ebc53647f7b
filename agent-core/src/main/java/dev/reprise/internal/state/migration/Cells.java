package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Puts together the cells of a mapped collection. */
final class Cells {
    private Cells() {}

    /** A map gains the keys that are new in today's initial state, and loses those that are gone from it. */
    static Value[] ofMap(
            Pairing pairing,
            Pairing.Pair pair,
            IntFunction<Value> carried,
            UnaryOperator<Value> todays,
            PathChanges changes) {
        Node initial = requireNonNull(pair.today());
        Map<String, Integer> now = requireNonNull(pairing.rowsByKey(pair.now()));
        Map<String, Integer> was = requireNonNull(pairing.rowsByKey(pair.was()));
        Map<String, Integer> is = requireNonNull(pairing.rowsByKey(initial));
        boolean sameKeys = List.copyOf(now.keySet()).equals(List.copyOf(was.keySet()));
        Set<String> keys = new LinkedHashSet<>(sameKeys ? is.keySet() : now.keySet());
        keys.addAll(now.keySet());
        keys.addAll(is.keySet());
        List<Value> cells = new ArrayList<>();
        for (String key : keys) {
            Integer row = now.get(key);
            Integer newRow = is.get(key);
            if (row != null && newRow == null && was.containsKey(key)) {
                changes.note(pair.place().cell(key, false), Health.Fate.DROPPED, "it is gone today");
            } else if (row != null) {
                cells.add(newRow == null ? carried.apply(2 * row) : todays.apply(initial.cells[2 * newRow]));
                cells.add(carried.apply(2 * row + 1));
            } else if (newRow != null && !was.containsKey(key)) {
                changes.note(
                        pair.place().cell(key, false),
                        Health.Fate.ANEW,
                        "it is new, and starts as " + initial.cells[2 * newRow + 1].text());
                cells.add(todays.apply(initial.cells[2 * newRow]));
                cells.add(todays.apply(initial.cells[2 * newRow + 1]));
            }
        }
        return cells.toArray(Value[]::new);
    }

    /** Boxes the numbers of a column that has values of several kinds, and returns the tail. */
    static long alignColumns(Node node, long ifEmpty) {
        int columns = node.type.columns();
        Kind[] kinds = {Tail.kind(ifEmpty, 0), Tail.kind(ifEmpty, 1)};
        for (int cell = 0; cell < node.cells.length; cell++) {
            Kind kind =
                    node.cells[cell] instanceof Value.Word word ? word.signal().kind() : Kind.SHAPE;
            kinds[cell % columns] = cell < columns || kinds[cell % columns] == kind ? kind : Kind.SHAPE;
        }
        Arrays.setAll(
                node.cells,
                cell -> kinds[cell % columns] == Kind.SHAPE ? Node.boxed(node.cells[cell]) : node.cells[cell]);
        return Tail.of(node.cells.length / columns, kinds[0], kinds[columns - 1]);
    }
}
