package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.code.ClassFile;
import dev.reprise.internal.state.code.FieldUses;
import dev.reprise.internal.state.code.Reach;
import dev.reprise.internal.state.image.Dictionary;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Finds the static fields and the enums' fields that a law's step may use. The objects in those lead to more code, and that to more fields. One thread. */
public final class SharedFields {
    /** A field that leads to more than this is taken for the application's own business: 32 MiB. */
    static final int MOST_WORDS = 1 << 22;

    public final Reach reach;
    public final FieldUses uses;

    private final Class<?> law;

    /** One of its own, so that shared objects are read like any others. */
    private final Catalog catalog;

    private final Set<Class<?>> held = new HashSet<>();
    private final Map<Field, List<SharedField>> found = new LinkedHashMap<>();
    private final Map<Class<?>, Boolean> risky = new HashMap<>();

    public SharedFields(Class<?> law) {
        this.law = law;
        reach = new Reach(law);
        uses = new FieldUses(reach);
        catalog = new Catalog(law, FieldRoles.USUAL.with(FieldRoles.Transients.SERIALISABLE), new Dictionary());
    }

    /** The static constants that a class has of its own kind, such as {@code Pose.ORIGIN}. Code may tell them by identity. */
    static List<Field> sentinelsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> each = type; each != null && !ClassFile.isJdk(each.getName()); each = each.getSuperclass()) {
            for (Field field : each.isEnum() || each.isArray() ? new Field[0] : each.getDeclaredFields()) {
                boolean constant = Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers());
                if (constant
                        && field.getType() != Object.class
                        && field.getType().isAssignableFrom(each)
                        && field.trySetAccessible()) {
                    fields.add(field);
                }
            }
        }
        fields.sort(Comparator.comparing(Field::toString));
        return fields;
    }

    /** Takes in that the law holds objects of these classes. */
    public SharedFields hold(Collection<Class<?>> types) {
        for (Class<?> type : types) {
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                held.add(each);
            }
        }
        reach.hold(types);
        for (int known = -1; known < found.size(); ) {
            known = found.size();
            uses.shared().stream()
                    .filter(field -> !found.containsKey(field) && mayRead(field.getDeclaringClass()))
                    .forEach(this::explore);
            reach.hold(catalog.classes());
        }
        return this;
    }

    /** In the order met. */
    public List<SharedField> all() {
        return found.values().stream().flatMap(List::stream).toList();
    }

    /** Whether a class is the application's own, by the first two parts of its package. */
    public boolean isOwn(Class<?> type) {
        return maker(type).equals(maker(law));
    }

    public boolean isOwn(SharedField place) {
        return place.field() != null && isOwn(place.field().getDeclaringClass());
    }

    /** Whether the law's code only gives a field its object at the first need, and that has come. */
    public boolean isSetForGood(SharedField place) {
        return place.field() != null && !place.isWord() && place.get() != null && uses.setsOnlyIfNull(place.field());
    }

    /** The static fields of the application's own classes, and of those whose objects the law holds. */
    List<Field> near() {
        return found.keySet().stream()
                .filter(field -> Modifier.isStatic(field.getModifiers())
                        && (held.contains(field.getDeclaringClass()) || isOwn(field.getDeclaringClass())))
                .toList();
    }

    /** What gives a number that changes with a field's value, or with anything that it leads to and the law uses. */
    public ToLongFunction<SharedField> fingerprints() {
        Catalog used = new Catalog(
                law,
                catalog.roles,
                new Dictionary(),
                field -> SharedRoles.isAlwaysRead(field) || uses.reads(field) || uses.writes(field));
        return place -> fingerprint(place, used);
    }

    private static long fingerprint(SharedField shared, Catalog catalog) {
        try {
            Object value = shared.isWord() ? null : shared.get();
            if (value == null) {
                return shared.isWord() ? shared.word() : 0;
            }
            Graph graph = Graph.ofAnything(catalog, value);
            graph.limit(MOST_WORDS);
            graph.capture();
            return graph.image().seal();
        } catch (ConcurrentModificationException e) {
            return 0;
        }
    }

    private boolean mayRead(Class<?> type) {
        return held.contains(type) || isOwn(type) || !risky.computeIfAbsent(type, uses::isRiskyToInitialise);
    }

    private void explore(Field field) {
        try {
            List<SharedField> places = SharedField.of(field);
            places.forEach(place -> fingerprint(place, catalog));
            found.put(field, places);
        } catch (LinkageError e) {
            // Its class cannot be initialised, so no step uses it.
            found.put(field, List.of());
        }
    }

    private static String maker(Class<?> type) {
        String[] parts = type.getName().split("\\.", -1);
        return String.join(".", Arrays.copyOf(parts, Math.min(2, parts.length - 1)));
    }
}
