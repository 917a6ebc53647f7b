package dev.reprise.internal.state.image;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The types and constants that one task's images name by their ids. Any thread. Finding a type takes no lock. */
public final class Dictionary {
    /** A journal or a reader of outputs may ask for a constant some time after the law has dropped it. */
    private static final int KEPT_CONSTANTS = 64;

    private volatile Long2ObjectHashMap<Type> byId = new Long2ObjectHashMap<>();
    /** The types that were found last, by the low bits of their ids. Threads may race for a place, since a type is immutable. */
    private final Type[] found = new Type[128];

    private final List<Type> types = new CopyOnWriteArrayList<>();
    private final Map<Long, WeakReference<Constant>> constants = new ConcurrentHashMap<>();
    private final Deque<Constant> recent = new ArrayDeque<>();

    public Dictionary() {
        Arrays.fill(found, Type.CONSTANT);
        add(Type.CONSTANT);
    }

    /** Returns whether it is new. */
    public synchronized boolean add(Type type) {
        if (byId.containsKey(type.id)) {
            return false;
        }
        Long2ObjectHashMap<Type> more = new Long2ObjectHashMap<>(byId);
        more.put(type.id, type);
        types.add(type);
        byId = more;
        return true;
    }

    /** Returns the one to use: an earlier one of the same id, or this. */
    public synchronized Constant add(Constant constant) {
        Constant known = constant(constant.id);
        Constant kept = known == null ? constant : known;
        constants.values().removeIf(reference -> reference.get() == null);
        constants.put(kept.id, new WeakReference<>(kept));
        recent.add(kept);
        if (recent.size() > KEPT_CONSTANTS) {
            recent.remove();
        }
        return kept;
    }

    public @Nullable Type type(long id) {
        int place = (int) id & found.length - 1;
        Type type = found[place];
        if (type.id == id) {
            return type;
        }
        type = byId.get(id);
        if (type != null) {
            found[place] = type;
        }
        return type;
    }

    /** In the order added. */
    public List<Type> types() {
        return types;
    }

    public @Nullable Constant constant(long id) {
        WeakReference<Constant> reference = constants.get(id);
        return reference == null ? null : reference.get();
    }
}
