package dev.reprise.internal.state.graph;

import dev.reprise.ControlLaw;
import dev.reprise.internal.state.image.CommissioningException;
import dev.reprise.internal.state.image.Paths;
import dev.reprise.internal.state.image.Records;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the objects that a law's instances share, and makes constants of them, so that no undo or load ever writes one. They are
 * those that two instances hold at once, and those in the static fields that the step may read.
 */
public final class Sharing {
    public final SharedFields shared;

    private final Catalog catalog;
    private final Set<Class<?>> classes = new LinkedHashSet<>();
    private final Set<Field> fields = new HashSet<>();
    /** The shared objects that a state has held itself, and where. */
    private final Map<Member, String> held = new LinkedHashMap<>();

    /** The objects that each instance is given, by its factory or by a static field that no step reads. */
    private final Map<Table, Object> given = new LinkedHashMap<>();

    private record Member(Table table, int record) {}

    public Sharing(Layout layout) {
        catalog = layout.catalog;
        classes.add(catalog.law());
        shared = new SharedFields(catalog.law());
        Stream.of(layout.inputs, layout.outputs)
                .flatMap(pins -> pins.objectFields().stream())
                .forEach(field -> addDeclared(field.getGenericType()));
    }

    /** The classes of the law, of the objects that it has held, and those that its signals declare. */
    public Set<Class<?>> classes() {
        return classes;
    }

    /**
     * Looks at two instances that have just been captured, and captures them again if it finds anything.
     *
     * @param statics whether to look through the step's code too
     */
    public void observe(Graph law, Graph twin, boolean statics) {
        int before = catalog.shared.size();
        int known = classes.size();
        for (int record = 0; record < law.current().count; record++) {
            classes.add(law.object(law.current(), record).getClass());
        }
        if (statics) {
            shared.hold(classes).near().forEach(field -> addStatic(field, law, twin));
        }
        classes.stream()
                .skip(statics ? 0 : known)
                .flatMap(type -> SharedFields.sentinelsOf(type).stream())
                .forEach(field -> addStatic(field, law, twin));
        for (int record = 1; record < law.current().count; record++) {
            Object object = law.object(law.current(), record);
            if (twin.handleTable.find(object) != null && isCandidate(object)) {
                Table table = catalog.shared.freeze(object, pathOf(law, record));
                if (table != null) {
                    given.put(table, object);
                }
            }
        }
        if (statics) {
            // The shared objects' own parts are among these.
            shared.hold(catalog.classes());
        }
        if (catalog.shared.size() > before) {
            Stream.of(law, twin).forEach(graph -> {
                graph.constantsChanged();
                graph.capture();
            });
        }
        for (int record = 1; record < law.current().count; record++) {
            HandleEntry member = law.handleTable.members[law.current().handles[record]];
            if (member.memo instanceof Table table
                    && catalog.shared.has(member.object())
                    && !held.containsKey(new Member(table, member.place))) {
                held.put(new Member(table, member.place), held.size() < 100 ? pathOf(law, record) : table.name());
            }
        }
    }

    /** @throws CommissioningException if a state holds a shared object that has itself changed */
    public void requireUnchanged() {
        held.forEach((member, path) -> {
            if (!member.table().isIntact(member.record())) {
                throw new CommissioningException("field " + path + " holds a "
                        + member.table().object(member.record()).getClass().getTypeName()
                        + " that all instances share, and it changes. Give each instance its own; or if no result depends on it, add .scratch(\""
                        + path + "\") to the task");
            }
        });
    }

    /** The objects that each instance is given, but for those that have changed. */
    public List<SharedField> given() {
        return given.keySet().stream()
                .filter(Table::isIntact)
                .map(table -> new SharedField(table.name(), null, given.get(table)))
                .toList();
    }

    /** The paths of the shared objects inside which something has changed. */
    public List<String> changedWithin() {
        Map<Table, String> tables = new LinkedHashMap<>();
        held.forEach((member, path) -> tables.putIfAbsent(member.table(), path));
        tables.keySet().removeIf(Table::isIntact);
        return List.copyOf(tables.values());
    }

    private boolean isCandidate(Object object) {
        return !catalog.isValue(object)
                && !catalog.shared.has(object)
                && !(object instanceof ControlLaw)
                && catalog.shapeOf(object.getClass()).type.form != Type.Form.CLOSED;
    }

    private void addStatic(Field field, Graph law, Graph twin) {
        try {
            Object object = fields.add(field) ? Fields.get(field, null) : null;
            if (object == null || !isCandidate(object)) {
                return;
            }
            Graph graph = Graph.ofAnything(catalog, object);
            graph.limit(SharedFields.MOST_WORDS);
            // A registry of every controller leads to the instances' own objects.
            if (graph.capture()
                    && IntStream.range(0, graph.current().count)
                            .mapToObj(record -> graph.object(graph.current(), record))
                            .noneMatch(member -> !catalog.isValue(member)
                                    && (law.handleTable.find(member) == null)
                                            != (twin.handleTable.find(member) == null))) {
                catalog.shared.freeze(graph, FieldRoles.key(field)).sentinel = Modifier.isFinal(field.getModifiers())
                        && field.getDeclaringClass().isInstance(object);
            }
        } catch (ConcurrentModificationException | LinkageError e) {
            // Another thread is changing it, or its class cannot be initialised here. It is no constant either way.
            fields.add(field);
        }
    }

    private void addDeclared(java.lang.reflect.Type type) {
        if (type instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(this::addDeclared);
            addDeclared(generic.getRawType());
        } else if (type instanceof Class<?> array && array.isArray()) {
            addDeclared(array.getComponentType());
        } else if (type instanceof Class<?> plain && !Fields.isJdk(plain) && !plain.isEnum() && classes.add(plain)) {
            Fields.declaredBy(plain).forEach(field -> addDeclared(field.getGenericType()));
        }
    }

    private static String pathOf(Graph graph, int record) {
        Records records = new Records(graph.current().count);
        records.read(graph.image());
        return new Paths(records).ofRecord(record).toString();
    }
}
