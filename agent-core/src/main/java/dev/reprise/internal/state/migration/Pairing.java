package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for each object of a state, the one that was in its place when the recorded law was new, and the one that is there in a new instance of today's. An object with several paths goes
 * by the steadiest: a field that points now here, now there says less of it than the field that has always held it.
 */
final class Pairing {
    /** Each after its owner. */
    private final Map<Node, Pair> pairs = new LinkedHashMap<>();

    private final Map<Node, Node> byToday = new HashMap<>();
    private final Set<Node> takenWas = new HashSet<>();
    private final Map<Node, Integer> holders = new HashMap<>();
    private final Counterparts classes;
    private final Set<String> anew;

    /** Today's value for each object that starts anew. */
    private final Map<Node, Value> renewed = new HashMap<>();

    private final List<Slot> renewedSlots = new ArrayList<>();

    /** The references that have yet to be followed, the steadiest first. */
    private final List<Deque<Pair>> waiting =
            Stream.<Deque<Pair>>generate(ArrayDeque::new).limit(4).toList();

    /** One object of the state, with the place and the object that it is taken to belong to. */
    record Pair(
            Node now,
            @Nullable Node was,
            @Nullable Node today,
            Place place,
            @Nullable Node owner) {}

    /** The values that three versions of one object have in one field or cell. The last two may have no such. */
    record Slot(
            Place place,
            Value now,
            @Nullable Value was,
            @Nullable Value today) {}

    /** @param anew the paths that are to have today's values */
    Pairing(Counterparts classes, Node now, @Nullable Node was, @Nullable Node today, Set<String> anew) {
        this.classes = classes;
        this.anew = anew;
        Stream.of(now, was, today).flatMap(Stream::ofNullable).forEach(this::countHolders);
        for (Pair next = new Pair(now, was, today, Place.ROOT, null); next != null; next = next()) {
            if (!pairs.containsKey(next.now)) {
                settle(next);
            }
        }
        renew(now);
    }

    /** Null unless an object starts anew. Every reference to it then leads to today's. */
    @Nullable
    Value renewed(Value now) {
        return renewed.get(now);
    }

    @Nullable
    Map<String, Integer> rowsByKey(@Nullable Node map) {
        return map == null ? null : map.rowsByKey(classes::isRecord);
    }

    /** Whether two versions of an array or a list have their members in the same places. */
    boolean goByIndex(Node now, Node other) {
        return other.tail == now.tail && classes.hasPlaces(now.type);
    }

    /** A path renews the object that belongs there, with all that belongs to that. One that only points to an object renews no more than itself. */
    private void renew(Node root) {
        for (Slot slot : renewedSlots) {
            Pair pair = of((Node) slot.now);
            if (!pair.now.equals(root)
                    && (pair.today == null
                            ? pair.place.toString().equals(slot.place.toString())
                            : pair.today.equals(slot.today))) {
                renewed.put(pair.now, requireNonNull(slot.today));
            }
        }
        Set<Node> below = new HashSet<>(renewed.keySet());
        for (Pair pair : renewed.isEmpty() ? List.<Pair>of() : pairs.values()) {
            if (below.contains(pair.now) || (below.contains(pair.owner) && below.add(pair.now))) {
                if (pair.today != null) {
                    renewed.putIfAbsent(pair.now, pair.today);
                    byToday.remove(pair.today);
                }
            }
        }
    }

    /** A value has no partners. */
    Pair of(Node now) {
        return requireNonNullElseGet(pairs.get(now), () -> new Pair(now, null, null, Place.ROOT, null));
    }

    /** The object of the state that has one of today's for its partner. */
    @Nullable
    Node withToday(Node today) {
        return byToday.get(today);
    }

    boolean startsAnew(Slot slot) {
        return slot.today != null && !anew.isEmpty() && slot.place.isAmong(anew);
    }

    /** Null if the object has no such field. */
    static @Nullable Slot field(Pair pair, String name) {
        Value now = pair.now.field(name);
        Value today = pair.today == null ? null : pair.today.field(name);
        return now == null
                ? null
                : new Slot(
                        pair.place.field(name, today != null),
                        now,
                        pair.was == null ? null : pair.was.field(name),
                        today);
    }

    /** One for each cell. Those of a map go by their keys, and others by their index while no version has another length. */
    List<Slot> cells(Pair pair) {
        Map<String, Integer> keys = rowsByKey(pair.now);
        List<String> names = keys == null ? null : List.copyOf(keys.keySet());
        IntFunction<@Nullable Value> was = cellsOf(pair.was, pair.now, names);
        IntFunction<@Nullable Value> today = cellsOf(pair.today, pair.now, names);
        return IntStream.range(0, pair.now.cells.length)
                .mapToObj(cell -> {
                    int row = cell / pair.now.type.columns();
                    Value initial = today.apply(cell);
                    return new Slot(
                            pair.place.cell(names == null ? row : names.get(row), initial != null),
                            pair.now.cells[cell],
                            was.apply(cell),
                            initial);
                })
                .toList();
    }

    /** Whether some values of an object, and all that belongs to them, are as they were at first. */
    boolean areUnchanged(Node owner, List<Value> now, List<Value> was) {
        record Comparison(Node owner, List<Value> now, List<Value> was) {}
        Deque<Comparison> left = new ArrayDeque<>(List.of(new Comparison(owner, now, was)));
        while (!left.isEmpty()) {
            Comparison next = left.remove();
            for (int i = 0; i < next.now.size(); i++) {
                if (!(next.now.get(i) instanceof Node node && next.was.get(i) instanceof Node first)) {
                    if (!Node.unboxed(next.now.get(i)).equals(Node.unboxed(next.was.get(i)))) {
                        return false;
                    }
                } else if (!node.type.isValue() && !next.owner.equals(of(node).owner)) {
                    if (!first.equals(of(node).was)) {
                        return false;
                    }
                } else if (node.type.id != first.type.id || node.tail != first.tail) {
                    return false;
                } else {
                    left.add(new Comparison(node, List.of(node.fields), List.of(first.fields)));
                    left.add(new Comparison(node, List.of(node.cells), List.of(first.cells)));
                }
            }
        }
        return true;
    }

    private IntFunction<@Nullable Value> cellsOf(@Nullable Node other, Node now, @Nullable List<String> names) {
        Map<String, Integer> rows = names == null ? null : rowsByKey(other);
        if (other != null && names != null && rows != null) {
            return cell -> {
                Integer row = cell % 2 == 0 ? null : rows.get(names.get(cell / 2));
                return row == null ? null : other.cells[2 * row + 1];
            };
        }
        Node alike = other != null && goByIndex(now, other) ? other : null;
        return cell -> alike == null ? null : alike.cells[cell];
    }

    private void settle(Pair offer) {
        Pair pair = new Pair(
                offer.now,
                offer.was != null && takenWas.add(offer.was) ? offer.was : null,
                offer.today != null && byToday.putIfAbsent(offer.today, offer.now) == null ? offer.today : null,
                offer.place,
                offer.owner);
        pairs.put(pair.now, pair);
        for (int index = pair.now.type.primitives.size(); index < pair.now.fields.length; index++) {
            offer(pair.now, requireNonNull(field(pair, pair.now.nameOf(index))), false);
        }
        if (Stream.of(pair.now.cells).anyMatch(Node.class::isInstance)) {
            cells(pair).forEach(slot -> offer(pair.now, slot, true));
        }
    }

    private void offer(Node owner, Slot slot, boolean isCell) {
        if (slot.now instanceof Node now && !now.type.isValue()) {
            if (startsAnew(slot)) {
                renewedSlots.add(slot);
            }
            Node was = now.isLike(slot.was) ? (Node) slot.was : null;

            boolean like = now.isAnonymous()
                    ? was != null
                            && slot.today instanceof Node node
                            && node.isAnonymous()
                            && node.isLambda() == now.isLambda()
                    : now.isLike(slot.today);
            Node today = like ? (Node) slot.today : null;
            int rank = was == null && today == null
                    ? 3
                    : !isShared(was) && !isShared(today) ? 0 : isCell || isShared(now) ? 1 : 2;
            waiting.get(rank).add(new Pair(now, was, today, slot.place, owner));
        }
    }

    private boolean isShared(@Nullable Node node) {
        return holders.getOrDefault(node, 0) > 1;
    }

    private @Nullable Pair next() {
        for (Deque<Pair> queue : waiting) {
            if (!queue.isEmpty()) {
                return queue.remove();
            }
        }
        return null;
    }

    private void countHolders(Node root) {
        for (Node node : Nodes.inOrder(List.of(root))) {
            Stream.concat(Stream.of(node.fields), Stream.of(node.cells))
                    .filter(Node.class::isInstance)
                    .forEach(held -> holders.merge((Node) held, 1, Integer::sum));
        }
    }
}
