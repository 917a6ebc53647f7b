package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The constants of one instance, or those that all of a law's instances share. An image holds their objects by id, so a job does not
 * read them. The shared ones do not change after commissioning, and any thread may then look them up.
 */
@SuppressWarnings("ReferenceEquality")
public final class Tables {
    /** How many that no snapshot has are kept, in case they come back. */
    private static final int SPARE = 16;

    private final Catalog catalog;
    /** Null for the shared ones. */
    private final @Nullable Graph owner;

    private final List<Table> all = new ArrayList<>(0);
    private final IdentityHashMap<Object, Table.Binding> bindings = new IdentityHashMap<>(1);
    private int pruneAt = SPARE;
    /** Counts the walks and the writes of signals. */
    long age;

    Tables(Catalog catalog, @Nullable Graph owner) {
        this.catalog = catalog;
        this.owner = owner;
    }

    public int size() {
        return all.size();
    }

    public Table get(int index) {
        return all.get(index);
    }

    /** The words of them all. */
    public int words() {
        return all.stream().mapToInt(Table::words).sum();
    }

    public int objects() {
        return all.stream().mapToInt(Table::count).sum();
    }

    /** The one for the same constant as another instance's. */
    public @Nullable Table like(Table other) {
        return find(other.constant.id);
    }

    /** Whether an object belongs to one, thawed or not. */
    public boolean has(Object object) {
        return bindings.containsKey(object);
    }

    /**
     * Makes a constant of all that an object leads to. Null if that is too large.
     *
     * @param name tells it from others of equal content, and is the same in every instance
     */
    public @Nullable Table freeze(Object root, String name) {
        Graph graph = Graph.ofAnything(catalog, root);
        return graph.capture() ? freeze(graph, name) : null;
    }

    Table freeze(Graph captured, String name) {
        return add(new Table(name, captured, content -> Constant.named(name, content)));
    }

    /** Makes a table's objects ordinary state. That does not count against the limit. */
    public void thaw(Table table) {
        table.thawed = true;
        if (owner != null) {
            owner.limit((long) owner.limit() + table.words());
            owner.constantsChanged();
        }
    }

    /** Gives a table its contents back. False if that cannot be done. */
    public boolean repair(Table table) {
        boolean repaired = table.repair();
        rebind();
        return repaired;
    }

    Table.@Nullable Binding bindingOf(Object object) {
        Table.Binding binding = bindings.isEmpty() ? null : bindings.get(object);
        return binding == null || binding.table().thawed ? null : binding;
    }

    /** Freezes what a field that the user has named constant holds, unless that has been done. */
    void freezeNamed(Object object) {
        Graph graph = requireNonNull(owner);
        if (!has(object)
                && !graph.isConstant(object)
                && !graph.isOfConstant()
                && catalog.shapeOf(object.getClass()).hasIdentity(object)) {
            Graph content = Graph.ofAnything(catalog, object);
            if (content.capture()) {
                add(new Table("a field named constant", content, this::unlikeTheOthers)).promised = true;
            }
        }
    }

    /**
     * The object that an image names. A constant that this instance lacks is made from its content.
     *
     * @param freeze whether a thawed table is to be constant again
     */
    Object resolve(long id, long member, boolean freeze) {
        Table table = find(id);
        table = table == null ? catalog.shared.find(id) : table;
        table = table == null ? make(id) : table;
        if (table.thawed) {
            table.thawed = !freeze;
            if (!repair(table)) {
                throw Unloadable.constant(id);
            }
        }
        if (find(id) != null) {
            table.usedAt = age;
        }
        int record = table.places.record(member);
        if (record < 0 || record >= table.count()) {
            throw Unloadable.constant(id);
        }
        return table.member(record).object();
    }

    /** Makes an object that has a constant's content stand for it, unless another does. */
    public void adopt(Constant constant, Object root) {
        Graph graph = Graph.ofAnything(catalog, root);
        if (find(constant.id) == null
                && !has(root)
                && graph.capture()
                && Constant.named("", graph.image()).id == Constant.named("", constant.content).id) {
            add(new Table("an input", graph, content -> constant));
        }
    }

    private Table make(long id) {
        Constant constant = catalog.dictionary.constant(id);
        if (constant == null || !constant.isSound()) {
            throw Unloadable.constant(id);
        }
        SizeHint room = new SizeHint(constant.content.length, constant.objects());
        Loader loader = new Loader(catalog, new HandleTable(1, member -> {}), this, room);
        loader.open(constant.content, false);
        loader.load(null, false);
        Graph graph = Graph.ofAnything(catalog, requireNonNull(loader.chosen(0)), room);
        for (int record = 0; record < loader.records.count(); record++) {
            // The constants that it refers to stay apart from it.
            Table.Binding other =
                    loader.records.type(record).equals(Type.CONSTANT) ? bindings.get(loader.chosen(record)) : null;
            if (other != null) {
                graph.tables().bindings.put(loader.chosen(record), other);
            }
        }
        graph.capture();
        return add(new Table("an input or a constant", graph, content -> constant));
    }

    private Constant unlikeTheOthers(Image content) {
        Constant constant = Constant.named("", content);
        for (int copy = 1; find(constant.id) != null; copy++) {
            constant = Constant.named("copy " + copy, content);
        }
        return constant;
    }

    private @Nullable Table find(long id) {
        for (int i = all.size() - 1; i >= 0; i--) {
            if (all.get(i).constant.id == id) {
                return all.get(i);
            }
        }
        return null;
    }

    private Table add(Table table) {
        if (owner != null && all.size() >= pruneAt) {
            prune(owner);
        }
        all.add(table);
        bind(table);
        if (owner != null) {
            table.usedAt = age;
            owner.constantsChanged();
        }
        return table;
    }

    private void prune(Graph graph) {
        Set<Constant> used = new HashSet<>();
        graph.handleTable.holders().forEach(holder -> used.addAll(holder.constants()));
        // One that was used just now belongs to an image that is still being loaded or read.
        all.subList(0, all.size() - SPARE / 2)
                .removeIf(table -> !used.contains(table.constant) && table.usedAt < age - 1);
        pruneAt = all.size() + SPARE / 2;
        rebind();
    }

    private void rebind() {
        bindings.clear();
        all.forEach(this::bind);
        if (owner != null) {
            owner.constantsChanged();
        }
    }

    private void bind(Table table) {

        for (int record = 0; record < table.count(); record++) {
            HandleEntry member = table.member(record);
            // A shared object that cannot be read might be changing unseen, so only the user can call it constant.
            boolean readable = member.shape.type.form != Type.Form.CLOSED || (owner != null && record == 0);
            if (member.hasIdentity && member.shape != ConstantShape.INSTANCE && readable) {
                catalog.shapeOf(member.object().getClass()).isInConstants = true;
                bindings.putIfAbsent(member.object(), new Table.Binding(table, record));
            }
        }
    }
}
