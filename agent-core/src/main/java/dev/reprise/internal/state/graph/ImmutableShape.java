package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code List.of}, {@code Set.of}, {@code Map.of} and their like give. It is no value: its members may have state. */
final class ImmutableShape extends Shape {
    static final List<ImmutableShape> ALL = List.of(
            new ImmutableShape("List.of", Type.Form.ELEMENTS, Rows.Order.OWN),
            new ImmutableShape("Set.of", Type.Form.ELEMENTS, Rows.Order.SALTED),
            new ImmutableShape("Map.of", Type.Form.ENTRIES, Rows.Order.SALTED));

    /** How many orders of insertion are tried for the recorded order of a set or a map. */
    private static final int MOST_TRIES = 64;

    private final Rows.Order order;

    private ImmutableShape(String name, Type.Form form, Rows.Order order) {
        super(new Type(name, form, List.of(), List.of()));
        this.order = order;
    }

    static @Nullable Shape of(Class<?> type) {
        if (!type.getName().startsWith("java.util.ImmutableCollections$")) {
            return null;
        }
        int index = List.class.isAssignableFrom(type) ? 0 : (Set.class.isAssignableFrom(type) ? 1 : 2);
        return index < 2 || Map.class.isAssignableFrom(type) ? ALL.get(index) : null;
    }

    @Override
    void read(Object container, Reader out) {
        if (container instanceof List<?> list) {
            @Nullable Object[] members = out.rows.scratch(list.size());
            for (int i = 0; i < list.size(); i++) {
                members[i] = list.get(i);
            }
            out.open(type);
            out.rows.elements(members, list.size(), order);
            return;
        }
        HandleEntry member = out.member();
        if (member.memo == null) {
            member.memo = cellsOf(container);
        }
        Object[] cells = (Object[]) member.memo;
        out.open(type);
        if (type.form == Type.Form.ENTRIES) {
            out.rows.entries(cells, cells.length / 2, ImmutableShape::eachEntry, order);
        } else {
            out.rows.elements(cells, cells.length, order);
        }
    }

    private static void eachEntry(Object[] cells, Rows rows) {
        for (int i = 0; i < cells.length; i += 2) {
            rows.accept(cells[i], cells[i + 1]);
        }
    }

    private static Object[] cellsOf(Object container) {
        return container instanceof Map<?, ?> map
                ? map.entrySet().stream()
                        .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                        .toArray()
                : ((Collection<?>) container).toArray();
    }

    @Override
    boolean hashes() {
        return order != Rows.Order.OWN;
    }

    @Override
    boolean frozen() {
        return true;
    }

    /** The JDK does not say whether two empty ones are one object. */
    @Override
    boolean hasIdentity(Object container) {
        return !(container instanceof Map<?, ?> map ? map.isEmpty() : ((Collection<?>) container).isEmpty());
    }

    @Override
    Stage stage() {
        return order == Rows.Order.OWN ? Stage.PLAIN : Stage.LATE;
    }

    @Override
    boolean fits(Object container, Source in) {
        if (order == Rows.Order.OWN || Tail.kind(in.records.tail(in.record), 0) != Kind.SHAPE) {
            return in.isHeldBy(container);
        }
        // A key that a load has written over is still in the place of its old hash.
        boolean same = (container instanceof Map<?, ?> map ? map.size() : ((Set<?>) container).size()) == in.rows();
        for (int row = 0; same && row < in.rows(); row++) {
            Object key = in.cell(row, 0);
            same = key != null
                    && (container instanceof Map<?, ?> map ? map.containsKey(key) : ((Set<?>) container).contains(key));
        }
        return same && in.isHeldBy(container);
    }

    /**
     * A set or a map is a table with linear probing, listed in one direction or the other from some place. Inserting in the table's
     * order, from the start of a run of full places, gives the same table. Another process has another order whatever is done.
     */
    @Override
    Object create(Source in) {
        if (order == Rows.Order.OWN) {
            @Nullable Object[] members = new Object[in.rows()];
            for (int row = 0; row < members.length; row++) {
                members[row] = in.cell(row, 0);
            }
            // Stream.toList takes nulls, and so gives what List.of would for all that does not throw.
            return Arrays.stream(members).toList();
        }
        List<Integer> rows = IntStream.range(0, in.rows()).boxed().collect(Collectors.toCollection(ArrayList::new));
        Object made = make(rows, in);
        for (int tried = 0; tried < Math.min(MOST_TRIES, 2 * rows.size()) && !in.isHeldBy(made); tried++) {
            Collections.reverse(rows);
            Collections.rotate(rows, tried % 2);
            made = make(rows, in);
        }
        return made;
    }

    private Object make(List<Integer> rows, Source in) {
        if (type.form == Type.Form.ENTRIES) {
            return Map.ofEntries(rows.stream()
                    .map(row -> Map.entry(requireNonNull(in.cell(row, 0)), requireNonNull(in.cell(row, 1))))
                    .toArray(Map.Entry<?, ?>[]::new));
        }
        return Set.of(rows.stream().map(row -> in.cell(row, 0)).toArray());
    }
}
