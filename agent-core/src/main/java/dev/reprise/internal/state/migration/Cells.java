package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;

import dev.reprise.Health;
import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import java.util.ArrayList;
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
            Pairing.Pair pair, IntFunction<Value> carried, UnaryOperator<Value> todays, PathChanges changes) {
        Node initial = requireNonNull(pair.today());
        Map<String, Integer> now = requireNonNull(pair.now().rowsByKey());
        Map<String, Integer> was = requireNonNull(requireNonNull(pair.was()).rowsByKey());
        Map<String, Integer> is = requireNonNull(initial.rowsByKey());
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

    /** Negative if a column has values of two kinds. */
    static long tailOf(Node node, long flags, long ifEmpty) {
        int columns = node.type.columns();
        Kind[] kinds = {Tail.kind(ifEmpty, 0), Tail.kind(ifEmpty, 1)};
        for (int cell = 0; cell < node.cells.length; cell++) {
            Kind kind =
                    node.cells[cell] instanceof Value.Word word ? word.signal().kind() : Kind.SHAPE;
            if (cell >= columns && kinds[cell % columns] != kind) {
                return -1;
            }
            kinds[cell % columns] = kind;
        }
        return Tail.of(node.cells.length / columns, kinds[0], kinds[columns - 1]) | flags;
    }
}
