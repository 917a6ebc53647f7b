package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes the members of a collection as a record's tail. A column of boxes of one class holds their values in place. */
final class Rows implements BiConsumer<@Nullable Object, @Nullable Object> {
    /** How the order of a collection comes about. */
    enum Order {
        /** By its members' values, or by its history. */
        OWN,
        HASHED,
        /** By something that each process chooses. */
        SALTED,
        BY_IDENTITY
    }

    private final Reader out;
    private @Nullable Object[] scratch = new Object[64];

    // While a map is being read.
    private int next;
    private int end;
    private @Nullable Kind keys;
    private @Nullable Kind values;
    private boolean mixedKeys;
    private boolean mixedValues;
    private boolean hashed;
    private boolean portable;
    private boolean byIdentity;

    Rows(Reader out) {
        this.out = out;
    }

    Reader reader() {
        return out;
    }

    /** An array of at least this length, to gather members in. */
    @Nullable
    Object[] scratch(int length) {
        if (length > out.limit) {
            out.openTail(0, length);
        }
        scratch = scratch.length < length ? new Object[length + (length >> 1) + 16] : scratch;
        return scratch;
    }

    void elements(@Nullable Object[] items, int count, Order order) {
        Kind kind = count == 0 ? Kind.SHAPE : Kind.ofBox(items[0]);
        int at = out.openTail(Tail.of(count, kind), count);
        long[] words = out.image.words;
        begin(order);
        if (kind != Kind.SHAPE && unboxes(items, count, words, at)) {
            finish(at, Tail.of(count, kind));
            return;
        }
        for (int i = 0; i < count && hashed; i++) {
            note(items[i]);
        }
        finish(at, Tail.of(count, Kind.SHAPE));
        if (byIdentity) {
            out.defer(new Ranking(Arrays.copyOf(items, count), 1, at));
            return;
        }
        for (int i = 0; i < count; i++) {
            words[at + i] = out.number(items[i]);
        }
    }

    /** @param source whatever {@code each} goes through */
    <T> void entries(T source, int count, BiConsumer<T, Rows> each, Order order) {
        int at = out.openTail(0, 2L * count);
        int mark = out.mark();
        keys = null;
        values = null;
        begin(order);
        end = at + 2 * count;
        // Each column is taken to be as its first cell is. If that proves wrong, the map is read again.
        do {
            out.rewind(mark);
            keys = mixedKeys ? Kind.SHAPE : keys;
            values = mixedValues ? Kind.SHAPE : values;
            mixedKeys = false;
            mixedValues = false;
            next = at;
            each.accept(source, this);
        } while (mixedKeys || mixedValues);
        if (next != end) {
            throw new ConcurrentModificationException();
        }
        if (byIdentity) {
            out.rewind(mark);
            rank(source, count, each, at);
        }
        finish(at, Tail.of(count, keys == null ? Kind.SHAPE : keys, values == null ? Kind.SHAPE : values));
    }

    @Override
    public void accept(@Nullable Object key, @Nullable Object value) {
        if (next >= end) {
            throw new ConcurrentModificationException();
        } else if (next < 0) {
            scratch[next - Integer.MIN_VALUE] = key;
            scratch[next + 1 - Integer.MIN_VALUE] = value;
            next += 2;
            return;
        }
        if (keys == null || values == null) {
            keys = Kind.ofBox(key);
            values = Kind.ofBox(value);
        }
        long[] words = out.image.words;
        if (keys == Kind.SHAPE) {
            note(key);
            words[next] = out.number(key);
        } else {
            mixedKeys |= !unboxes(key, keys, words, next);
        }
        if (values == Kind.SHAPE) {
            words[next + 1] = out.number(value);
        } else {
            mixedValues |= !unboxes(value, values, words, next + 1);
        }
        next += 2;
    }

    private static boolean unboxes(@Nullable Object item, Kind kind, long[] words, int at) {
        if (item instanceof Double number) {
            words[at] = Double.doubleToLongBits(number);
            return kind == Kind.DOUBLE;
        } else if (item == null || Kind.ofBox(item) != kind) {
            return false;
        }
        words[at] = Kind.unbox(item);
        return true;
    }

    private <T> void rank(T source, int count, BiConsumer<T, Rows> each, int at) {
        scratch(2 * count);
        next = Integer.MIN_VALUE;
        each.accept(source, this);
        keys = Kind.SHAPE;
        values = Kind.SHAPE;
        out.defer(new Ranking(Arrays.copyOf(scratch, 2 * count), 2, at));
    }

    private void begin(Order order) {
        hashed = order != Order.OWN;
        portable = order == Order.OWN || order == Order.HASHED;
        byIdentity = order == Order.BY_IDENTITY;
        mixedKeys = false;
        mixedValues = false;
    }

    private void note(@Nullable Object key) {
        if (hashed && key != null && !(key instanceof String) && Kind.ofBox(key) == Kind.SHAPE) {
            portable = false;
            byIdentity |= Ranking.hashesByIdentity(key);
        }
    }

    private void finish(int at, long tail) {
        boolean unordered = !portable && Tail.rows(tail) > 1;
        out.image.words[at - 1] = tail | (unordered ? Tail.UNORDERED : 0) | (hashed ? Tail.HASHED : 0);
        out.image.unordered |= unordered;
    }

    private static boolean unboxes(@Nullable Object[] items, int count, long[] words, int at) {
        Class<?> box = requireNonNull(items[0]).getClass();
        for (int i = 0; i < count; i++) {
            Object item = items[i];
            if (item == null || item.getClass() != box) {
                return false;
            }
            words[at + i] = Kind.unbox(item);
        }
        return true;
    }
}
