package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One of the JDK's mutable lists, queues, sets and maps, or a subclass of one. Its members are listed in its own order. */
@SuppressWarnings({"unchecked", "ReferenceEquality", "JdkObsolete"})
final class ContainerShape extends JdkShape {
    private record Base(Class<?> type, CollectionSettings settings, Rows.Order order) {}

    /** Each subclass comes before its superclass. */
    private static final List<Base> BASES = Stream.of(
                    bases(
                            CollectionSettings.NONE,
                            Rows.Order.OWN,
                            ArrayList.class,
                            LinkedList.class,
                            ArrayDeque.class,
                            Stack.class,
                            Vector.class),
                    bases(
                            CollectionSettings.NONE,
                            Rows.Order.OWN,
                            CopyOnWriteArrayList.class,
                            CopyOnWriteArraySet.class,
                            LinkedHashSet.class),
                    bases(
                            CollectionSettings.NONE,
                            Rows.Order.OWN,
                            ConcurrentLinkedQueue.class,
                            ConcurrentLinkedDeque.class),
                    bases(
                            CollectionSettings.BOUND,
                            Rows.Order.OWN,
                            ArrayBlockingQueue.class,
                            LinkedBlockingQueue.class,
                            LinkedBlockingDeque.class),
                    bases(
                            CollectionSettings.COMPARATOR,
                            Rows.Order.OWN,
                            PriorityQueue.class,
                            PriorityBlockingQueue.class,
                            TreeSet.class,
                            TreeMap.class),
                    bases(
                            CollectionSettings.COMPARATOR,
                            Rows.Order.OWN,
                            ConcurrentSkipListSet.class,
                            ConcurrentSkipListMap.class),
                    bases(CollectionSettings.ENUM_KEYS, Rows.Order.OWN, EnumSet.class, EnumMap.class),
                    bases(CollectionSettings.LINKED_MAP, Rows.Order.OWN, LinkedHashMap.class),
                    bases(CollectionSettings.HASH_TABLE, Rows.Order.HASHED, HashSet.class, HashMap.class),
                    bases(CollectionSettings.NONE, Rows.Order.SALTED, ConcurrentHashMap.class, Hashtable.class),
                    bases(CollectionSettings.NONE, Rows.Order.BY_IDENTITY, IdentityHashMap.class))
            .flatMap(each -> each)
            .toList();

    private final Base base;
    private final CollectionMethods calls;
    private final boolean map;
    private final BiConsumer<Object, Rows> eachEntry;

    private ContainerShape(Class<?> of, Fields own, Base base) {
        super(
                of,
                own,
                Map.class.isAssignableFrom(of) ? Type.Form.ENTRIES : Type.Form.ELEMENTS,
                base.settings().traits,
                base.settings().references());
        this.base = base;
        calls = CollectionMethods.of(of, base.type());
        map = Map.class.isAssignableFrom(of);
        eachEntry = base.settings() == CollectionSettings.ENUM_KEYS ? this::eachConstant : calls::forEach;
    }

    static @Nullable Shape of(Class<?> type, FieldRoles roles) {
        Class<?> jdk = type;
        while (!Fields.isJdk(jdk) && jdk.getSuperclass() != null) {
            jdk = jdk.getSuperclass();
        }
        Class<?> wanted = EnumSet.class.isAssignableFrom(jdk) ? EnumSet.class : jdk;
        Class<?> last = jdk;
        return BASES.stream()
                .filter(base -> base.type() == wanted)
                .<Shape>map(base -> new ContainerShape(type, Shapes.ownFields(type, last, roles), base))
                .findFirst()
                .orElse(null);
    }

    private static Stream<Base> bases(CollectionSettings settings, Rows.Order order, Class<?>... types) {
        return Stream.of(types).map(type -> new Base(type, settings, order));
    }

    @Override
    void readBase(Object container, Reader out, int at, int referencesAt) {
        CollectionSettings settings = base.settings();
        for (int i = 0; i < settings.traits.size(); i++) {
            out.image.words[at + i] = settings.trait(i, container, out);
        }
        if (firstReference() < type.references.size()) {
            out.image.words[referencesAt] = out.number(settings.reference(container, out));
        }
        int size = calls.size(container);
        if (map) {
            out.rows.entries(container, size, eachEntry, base.order());
        } else {
            out.rows.elements(members(container, size, out), size, base.order());
        }
    }

    /** The two sets whose {@code toArray} would make an iterator are gone through without one. */
    private @Nullable Object[] members(Object container, int size, Reader out) {
        @Nullable Object[] members = out.rows.scratch(size);
        int count = 0;
        if (container instanceof EnumSet<?> set) {
            for (Object constant : CollectionSettings.universe(set, out)) {
                if (set.contains(constant)) {
                    members[count++] = constant;
                }
            }
        } else if (of == TreeSet.class && size > 0) {
            TreeSet<Object> set = (TreeSet<Object>) container;
            for (Object member = set.first();
                    member != null && count < size;
                    member = count < size ? set.higher(member) : null) {
                members[count++] = member;
            }
        }
        return count == size ? members : calls.toArray(container, members);
    }

    private void eachConstant(Object container, Rows rows) {
        Map<?, ?> entries = (Map<?, ?>) container;
        for (Object constant : CollectionSettings.universe(entries, rows.reader())) {
            if (entries.containsKey(constant)) {
                rows.accept(constant, entries.get(constant));
            }
        }
    }

    @Override
    void writeBase(Object container, Source in) {
        if (!(in.afresh && base.order() != Rows.Order.OWN) && in.isHeldBy(container) && findsEachKey(container, in)) {
            return;
        }
        calls.clear(container);
        // A HashMap grows after a put, but only before a merge, so it may have one entry more than puts could give it.
        boolean overfull = base.type() == HashMap.class
                && in.rows() > (float) in.primitive(0) * Float.intBitsToFloat((int) in.primitive(1));
        for (int i = overfull ? 1 : 0; i < in.rows(); i++) {
            // A Hashtable lists its rows backwards.
            int row = container instanceof Hashtable ? in.rows() - 1 - i : i;
            if (map) {
                calls.put(container, in.cell(row, 0), in.cell(row, 1));
            } else {
                calls.add(container, in.cell(row, 0));
            }
        }
        if (overfull) {
            calls.addFirstKey(container, in.cell(0, 0));
            calls.put(container, in.cell(0, 0), in.cell(0, 1));
        }
    }

    /** A key that a load has written over is still in the bucket of its old hash. */
    private boolean findsEachKey(Object container, Source in) {
        boolean hashes = base.order() != Rows.Order.OWN
                || container instanceof LinkedHashMap
                || container instanceof LinkedHashSet;
        for (int row = 0; hashes && Tail.kind(in.records.tail(in.record), 0) == Kind.SHAPE && row < in.rows(); row++) {
            if (!calls.contains(container, in.cell(row, 0))) {
                return false;
            }
        }
        return true;
    }

    @Override
    boolean hashes() {
        return base.order() != Rows.Order.OWN;
    }

    @Override
    boolean needs(int reference) {
        return reference == firstReference();
    }

    @Override
    boolean fits(Object container, Source in) {
        // These do not tell their capacity, so only a new one is sure to have the same order in each replica.
        return !(in.afresh && base.order() == Rows.Order.SALTED)
                && base.settings().match(container, in, firstReference());
    }

    @Override
    Stage stage() {
        return map || Set.class.isAssignableFrom(of) || base.settings() == CollectionSettings.COMPARATOR
                ? Stage.KEYED
                : Stage.PLAIN;
    }

    @Override
    @Nullable
    Object create(Source in) {
        try {
            return base.settings().create(of, base.type(), in, firstReference());
        } catch (NoSuchMethodException e) {
            throw new AssertionError(e);
        }
    }
}
