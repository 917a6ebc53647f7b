package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The constants of one instance, or those that all of a law's instances share. An image holds their objects by id, so a job does not
 * read them. The shared ones do not change after commissioning, and any thread may then look them up.
 */
@SuppressWarnings("ReferenceEquality")
public final class Tables {
    /** How many that no snapshot has are kept, in case they come back. */
    private static final int SPARE = 4;

    private final Catalog catalog;
    /** Null for the shared ones. */
    private final @Nullable Graph owner;

    private final List<Table> all = new ArrayList<>(0);
    private final IdentityHashMap<Object, Table> bindings = new IdentityHashMap<>(1);
    private int pruneAt = SPARE;

    /** Its age when the last inputs were written. */
    private long inputsAt = Long.MAX_VALUE;

    // Large inputs come again and again, so what reads and makes them keeps its room.
    private @Nullable Graph reader;
    private @Nullable Loader maker;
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

    /** By the id of each, a name that another version of the law gives to its like: where it was found, and how many objects it has. */
    public Map<Long, String> names() {
        return all.stream()
                .collect(Collectors.toMap(
                        table -> table.constant.id,
                        table -> table.name() + ' ' + table.count(),
                        (first, again) -> first,
                        LinkedHashMap::new));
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

    /** The same for a part of the inputs. */
    public @Nullable Table freezeInput(Object root, String name) {
        Graph graph = readerAt(root);
        return graph.capture()
                ? add(name, graph, Constant.named(name, graph.image().copy()), true)
                : null;
    }

    Table freeze(Graph captured, String name) {
        return add(name, captured, Constant.named(name, captured.image().copy()), false);
    }

    /** Thaws each that a job could have written, and has. Those are the ones that the last inputs had, or that the state refers to. Returns whether there were any. */
    public boolean thawWritten(List<Constant> ofState) {
        boolean any = false;
        for (int i = 0; i < all.size(); i++) {
            Table table = all.get(i);
            if (!table.isTrusted()
                    && !table.thawed
                    && (table.usedAt >= inputsAt || table.isIn(ofState))
                    && !table.isIntact()) {
                thaw(table);
                any = true;
            }
        }
        return any;
    }

    void beginInputs() {
        inputsAt = ++age;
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
        boolean repaired = table.repair(this);
        rebind();
        return repaired;
    }

    /** The one that has an object, unless that is thawed. */
    @Nullable
    Table of(Object object) {
        Table table = bindings.isEmpty() ? null : bindings.get(object);
        return table == null || table.thawed ? null : table;
    }

    /** Takes an object for part of a table that is not one of these. */
    void know(Object object, @Nullable Table table) {
        if (table != null) {
            bindings.put(object, table);
        }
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
                add(
                                "a field named constant",
                                content,
                                unlikeTheOthers(content.image().copy()),
                                false)
                        .promised = true;
            }
        }
    }

    /**
     * The object that an image names. A constant that this instance lacks is made from its content, and one that it has thawed is put back.
     */
    Object resolve(long id, long member) {
        Table table = find(id);
        table = table == null ? catalog.shared.find(id) : table;
        table = table == null ? make(id) : table;
        if (table.thawed) {
            table.thawed = false;
            if (!repair(table)) {
                throw Unloadable.constant(id);
            }
        }
        if (find(id) != null) {
            table.usedAt = age;
        }
        int record = table.recordOfMember(member);
        if (record < 0 || record >= table.count()) {
            throw Unloadable.constant(id);
        }
        return table.object(record);
    }

    /** Makes an object that has a constant's content stand for it, unless another does. */
    public void adopt(Constant constant, Object root) {
        if (find(constant.id) == null) {
            addIfEqual(constant, root);
        }
    }

    /** Makes an object stand for the same constant as another one does, if it has that content. */
    public void adoptInPlaceOf(Object inherited, Object root) {
        Table table = of(inherited);
        if (table != null && table.object(0) == inherited) {
            addIfEqual(table.constant, root);
        }
    }

    private void addIfEqual(Constant constant, Object root) {
        Graph graph = Graph.ofAnything(catalog, root);
        if (!has(root)
                && graph.capture()
                && Constant.named("", graph.image()).id == Constant.named("", constant.content).id) {
            add("an input", graph, constant, true);
        }
    }

    private Table make(long id) {
        Constant constant = catalog.dictionary.constant(id);
        if (constant == null || !constant.isSound()) {
            throw Unloadable.constant(id);
        }
        // A constant that it refers to may have to be made meanwhile.
        Loader loader = maker == null ? new Loader(catalog, object -> null, this, SizeHint.SMALL) : maker;
        maker = null;
        loader.open(constant.content, false);
        for (int record = 0; record < loader.records.count(); record++) {
            loader.suggest(record, null);
        }
        loader.load(null);
        maker = loader;
        Graph graph = readerAt(requireNonNull(loader.chosen(0)));
        for (int record = 0; record < loader.records.count(); record++) {
            // The constants that it refers to stay apart from it.
            if (loader.records.type(record).equals(Type.CONSTANT)) {
                graph.tables().know(requireNonNull(loader.chosen(record)), bindings.get(loader.chosen(record)));
            }
        }
        graph.capture();
        return add("an input or a constant", graph, constant, true);
    }

    private Graph readerAt(Object root) {
        reader = reader == null ? Graph.ofAnything(catalog, root) : reader;
        reader.moveTo(root);
        reader.tables().bindings.clear();
        return reader;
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

    private Table add(String name, Graph captured, Constant constant, boolean brief) {
        Table table = new Table(name, captured, catalog.dictionary.add(constant), brief);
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
            Object object = table.object(record);
            Shape shape = table.shape(record);
            // A shared object that cannot be read might be changing unseen, so only the user can call it constant.
            boolean readable = shape.type.form != Type.Form.CLOSED || (owner != null && record == 0);
            if (shape != ConstantShape.INSTANCE && shape.hasIdentity(object) && readable) {
                catalog.shapeOf(object.getClass()).isInConstants = true;
                bindings.putIfAbsent(object, table);
            }
        }
    }
}
