package dev.reprise.internal.state.graph;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InaccessibleObjectException;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's own methods of a collection. A subclass may override them to scale, count or evict, so its objects are reached through the
 * inherited ones, as {@code super.add} would.
 */
@SuppressWarnings("unchecked")
class CollectionMethods {
    private static final CollectionMethods DIRECT = new CollectionMethods();
    private static final Function<@Nullable Object, Object> ANY_VALUE = CollectionMethods::anyValue;

    /** @throws InaccessibleObjectException if the subclass's module is closed */
    static CollectionMethods of(Class<?> type, Class<?> base) {
        if (Fields.isJdk(type)) {
            return DIRECT;
        }
        try {
            return new Inherited(type, base);
        } catch (ReflectiveOperationException e) {
            throw new InaccessibleObjectException(e.getMessage());
        }
    }

    int size(Object container) {
        return container instanceof Collection<?> all ? all.size() : ((Map<?, ?>) container).size();
    }

    void clear(Object container) {
        if (container instanceof Collection<?> all) {
            all.clear();
        } else {
            ((Map<?, ?>) container).clear();
        }
    }

    boolean contains(Object container, @Nullable Object key) {
        return container instanceof Collection<?> all ? all.contains(key) : ((Map<?, ?>) container).containsKey(key);
    }

    @Nullable
    Object[] toArray(Object collection, @Nullable Object[] into) {
        return ((Collection<?>) collection).toArray(into);
    }

    void add(Object collection, @Nullable Object element) {
        ((Collection<@Nullable Object>) collection).add(element);
    }

    void forEach(Object map, Rows rows) {
        ((Map<?, ?>) map).forEach(rows);
    }

    void put(Object map, @Nullable Object key, @Nullable Object value) {
        ((Map<@Nullable Object, @Nullable Object>) map).put(key, value);
    }

    /** Gives a hash map a key, at the head of its bucket and with any value. */
    void addFirstKey(Object map, @Nullable Object key) {
        ((Map<@Nullable Object, Object>) map).computeIfAbsent(key, ANY_VALUE);
    }

    private static Object anyValue(@Nullable Object key) {
        return true;
    }

    private static final class Inherited extends CollectionMethods {
        private final MethodHandles.Lookup lookup;
        private final Class<?> base;
        private final MethodHandle size;
        private final MethodHandle clear;
        private final MethodHandle contains;
        private final MethodHandle list;
        private final MethodHandle insert;
        private final MethodHandle insertFirst;

        Inherited(Class<?> type, Class<?> base) throws ReflectiveOperationException {
            Class<?> first = type;
            while (first.getSuperclass() != base) {
                first = first.getSuperclass();
            }
            this.base = base;
            lookup = MethodHandles.privateLookupIn(first, MethodHandles.lookup());
            boolean map = Map.class.isAssignableFrom(base);
            MethodType one = methodType(boolean.class, Object.class);
            size = find("size", methodType(int.class)).asType(methodType(int.class, Object.class));
            clear = general(find("clear", methodType(void.class)));
            contains = general(find(map ? "containsKey" : "contains", one));
            list = general(
                    map
                            ? find("forEach", methodType(void.class, BiConsumer.class))
                            : find("toArray", methodType(Object[].class, Object[].class)));
            insert = general(map ? find("put", MethodType.genericMethodType(2)) : find("add", one));
            insertFirst = map
                    ? general(find("computeIfAbsent", methodType(Object.class, Object.class, Function.class)))
                    : insert;
        }

        @Override
        int size(Object container) {
            try {
                return (int) size.invokeExact(container);
            } catch (Throwable e) {
                throw Transfer.unchecked(e);
            }
        }

        @Override
        void clear(Object container) {
            call(clear, container, null, null);
        }

        @Override
        boolean contains(Object container, @Nullable Object key) {
            return Boolean.TRUE.equals(call(contains, container, key, null));
        }

        @Override
        @Nullable
        Object[] toArray(Object collection, @Nullable Object[] into) {
            return (Object[]) requireNonNull(call(list, collection, into, null));
        }

        @Override
        void add(Object collection, @Nullable Object element) {
            call(insert, collection, element, null);
        }

        @Override
        void forEach(Object map, Rows rows) {
            call(list, map, rows, null);
        }

        @Override
        void put(Object map, @Nullable Object key, @Nullable Object value) {
            call(insert, map, key, value);
        }

        @Override
        void addFirstKey(Object map, @Nullable Object key) {
            call(insertFirst, map, key, ANY_VALUE);
        }

        private MethodHandle find(String name, MethodType type) throws ReflectiveOperationException {
            return lookup.findSpecial(base, name, type, lookup.lookupClass());
        }

        /** The same, for three objects, of which it may ignore some. */
        private static MethodHandle general(MethodHandle handle) {
            int count = handle.type().parameterCount();
            return MethodHandles.dropArguments(handle, count, Collections.<Class<?>>nCopies(3 - count, Object.class))
                    .asType(MethodType.genericMethodType(3));
        }

        private static @Nullable Object call(
                MethodHandle handle, Object container, @Nullable Object first, @Nullable Object second) {
            try {
                return (Object) handle.invokeExact(container, first, second);
            } catch (Throwable e) {
                throw Transfer.unchecked(e);
            }
        }
    }
}
