package dev.reprise.internal.replay.formatone;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.base.hash.Hashes;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Words;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A hash of all that can be seen from an object, to tell whether a shared one is really constant. */
final class DeepHash {
    private static final int MOST_OBJECTS = 100_000;

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> pending = new ArrayDeque<>();
    private long hash;

    private DeepHash() {}

    static long of(Object root) {
        DeepHash print = new DeepHash();
        print.add(root);
        while (!print.pending.isEmpty() && print.seen.size() < MOST_OBJECTS) {
            print.open(print.pending.remove());
        }
        return print.hash;
    }

    /** Whether a change to the object itself would show. */
    static boolean canSee(Object object) {
        return object.getClass().isArray()
                || object instanceof Collection
                || object instanceof Map
                || object instanceof Number
                || object.getClass().isHidden()
                || Fields.declaredBy(object.getClass()).stream().allMatch(Field::trySetAccessible);
    }

    private void add(@Nullable Object object) {
        if (Values.isValue(object)) {
            hash = Hashes.combine(hash, Values.encode(object));
        } else if (seen.add(object)) {
            pending.add(requireNonNull(object));
        }
    }

    private void open(Object object) {
        add(Hashes.stableName(object.getClass()));
        if (object instanceof Object[] elements) {
            Arrays.stream(elements).forEach(this::add);
        } else if (object.getClass().isArray()) {
            long[] words = new long[Array.getLength(object)];
            Words.read(object, 0, words.length, words, 0);
            hash = Arrays.stream(words).reduce(hash, Hashes::combine);
        } else if (object.getClass().getClassLoader() == null) {
            openJdkType(object);
        } else {
            for (Field field : Fields.declaredBy(object.getClass())) {
                if (!Modifier.isTransient(field.getModifiers()) && field.trySetAccessible()) {
                    add(Fields.get(field, object));
                }
            }
        }
    }

    private void openJdkType(Object object) {
        if (object instanceof Collection<?> elements) {
            elements.forEach(this::add);
        } else if (object instanceof Map<?, ?> map) {
            map.keySet().forEach(this::add);
            map.values().forEach(this::add);
        } else if (object instanceof Number number) {
            add(number.doubleValue());
        }
    }
}
