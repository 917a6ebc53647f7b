package dev.reprise.internal.state.graph;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.code.FieldUses;
import dev.reprise.internal.state.image.Dictionary;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides which of the things that a law's instances share, and that it only reads, are constants and which are tunable. What is final is a
 * constant, unless it is made for several threads to change. What is not is tunable. Putting a constant back must not undo other code's work, so it
 * has only the fields that the law reads, and one of a library's has only arrays and immutable objects.
 */
public final class SharedRoles {
    /** A field that is not final and leads to more is taken for a table: 32 KiB. */
    private static final int MOST_TUNED_WORDS = 4096;

    private final SharedFields shared;
    private final List<String> namedConstant;
    private final List<String> namedTunable;
    private final Catalog ofState;
    private final Catalog ofConstants;
    private final Catalog ofTunables;
    private final List<SharedField> constants = new ArrayList<>();
    private final List<SharedField> tunables = new ArrayList<>();
    private final List<SharedField> opaque = new ArrayList<>();

    public SharedRoles(SharedFields shared, Catalog catalog, List<String> namedConstant, List<String> namedTunable) {
        this.shared = shared;
        this.namedConstant = namedConstant;
        this.namedTunable = namedTunable;
        ofState = catalog;
        FieldUses uses = shared.uses;

        ofConstants = new Catalog(
                catalog.law(),
                FieldRoles.USUAL,
                new Dictionary(),
                field -> isAlwaysRead(field) || (uses.reads(field) && !uses.writes(field)));
        // An object whose fields are all final is made anew when it is to change, so it needs them all.
        ofTunables = new Catalog(
                catalog.law(),
                FieldRoles.USUAL,
                catalog.dictionary,
                field -> isAlwaysRead(field)
                        || (!uses.writes(field)
                                && (uses.reads(field)
                                        || Fields.declaredBy(field.getDeclaringClass()).stream()
                                                .allMatch(each -> Modifier.isFinal(each.getModifiers())))));
    }

    public void addTunable(SharedField place) {
        tunables.add(place);
    }

    /** Takes in one that the law does not write. */
    public void add(SharedField place) {
        Field field = place.field();
        if (namedTunable.stream().anyMatch(place::isNamed)) {
            tunables.add(place);
        } else if (namedConstant.stream().anyMatch(place::isNamed)) {
            constants.add(place);
        } else if (place.isWord()) {
            (shared.uses.isAssignedOnce(requireNonNull(field)) ? constants : tunables).add(place);
        } else if (field != null && !shared.uses.isAssignedOnce(field)) {
            addChangeable(place);
        } else {
            List<Object> objects = objectsOf(place, ofConstants, SharedFields.MOST_WORDS);
            boolean plain = objects.stream()
                    .allMatch(object -> object.getClass().isArray()
                            || shapeOf(object).immutable()
                            || shapeOf(object) instanceof ClosedShape);
            if (objects.isEmpty()) {
                return;
            } else if (plain
                    || (field != null
                            && shared.isOwn(field.getDeclaringClass())
                            && objects.stream().noneMatch(this::isConcurrent))) {
                constants.add(place);
            } else if (field == null || shared.isOwn(field.getDeclaringClass())) {
                addChangeable(place);
            }
        }
    }

    public SharedData data() {
        Tables tables = ofConstants.shared;
        // So that no constant has one of their objects.
        tunables.stream()
                .filter(place -> !place.isWord()
                        && place.get() != null
                        && !shapeOf(requireNonNull(place.get())).immutable())
                .forEach(place -> tables.freeze(requireNonNull(place.get()), place.key()));
        List<SharedConstant> sealed = new ArrayList<>();
        for (SharedField place : constants) {
            Object root = place.isWord() ? null : place.get();
            if (place.isWord()) {
                sealed.add(new SharedConstant(place, tables, null));
            } else if (root != null
                    && !tables.has(root)
                    && !ofConstants.isValue(root)
                    && !(shapeOf(root) instanceof ClosedShape)) {
                Optional.ofNullable(tables.freeze(root, place.key()))
                        .ifPresent(table -> sealed.add(new SharedConstant(place, tables, table)));
            }
        }
        return new SharedData(
                sealed,
                new Tunables(
                        tunables.stream()
                                .sorted(Comparator.comparing(SharedField::key))
                                .toList(),
                        opaque,
                        ofTunables,
                        ofState));
    }

    /** Only data can be journaled, and handed to another process. */
    private void addChangeable(SharedField place) {
        List<Object> objects = objectsOf(place, ofTunables, MOST_TUNED_WORDS);
        if (place.get() == null
                || (!objects.isEmpty()
                        && objects.stream()
                                .noneMatch(object -> object.getClass().isHidden()
                                        || shapeOf(object) instanceof ClosedShape
                                        || shapeOf(object) instanceof InertShape))) {
            tunables.add(place);
        } else if (objects.isEmpty() && requireNonNull(place.get()).getClass().isArray()) {
            constants.add(place);
        } else {
            opaque.add(place);
        }
    }

    /** The JDK's code is not followed, and a record or a lambda is made from all its fields. */
    static boolean isAlwaysRead(Field field) {
        return Fields.isJdk(field.getDeclaringClass()) || Fields.isFrozen(field.getDeclaringClass());
    }

    /** None if there are too many words of them. */
    private static List<Object> objectsOf(SharedField place, Catalog catalog, int mostWords) {
        Object root = place.get();
        Graph graph = root == null ? null : Graph.ofAnything(catalog, root);
        try {
            if (graph != null) {
                graph.limit(mostWords);
            }
            return graph == null || !graph.capture()
                    ? List.of()
                    : IntStream.range(0, graph.current().count)
                            .mapToObj(record -> graph.object(graph.current(), record))
                            .toList();
        } catch (ConcurrentModificationException e) {
            return List.of();
        }
    }

    private boolean isConcurrent(Object object) {
        return (object.getClass().getName().startsWith("java.util.concurrent.")
                        && !shapeOf(object).immutable())
                || (shapeOf(object) instanceof PlainShape plain
                        && plain.fields.all.stream().anyMatch(field -> Modifier.isVolatile(field.getModifiers())));
    }

    private Shape shapeOf(Object object) {
        return ofConstants.shapeOf(object.getClass());
    }
}
