package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reprise.Health;
import dev.reprise.internal.state.graph.PresentClass;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Maps one recorded object graph to today's classes, by a three-way merge at each path. A value that is still as the recorded law had it at first takes today's initial value. Any other is carried
 * over, or refused. It has no recursion.
 */
final class Merge {
    private final PathChanges changes = new PathChanges();

    private final Counterparts today;
    private final Migration.Rules rules;
    private final Pairing pairing;
    private final @Nullable Pairing running;

    /** The result for each recorded object, and for each of today's that has no partner. */
    private final Map<Node, Node> results = new HashMap<>();

    private final Deque<Runnable> pending = new ArrayDeque<>();

    /** @param running pairs the recorded objects with those from which today's new fields take their values, if that is not a new instance */
    private Merge(Counterparts today, Migration.Rules rules, Pairing pairing, @Nullable Pairing running) {
        this.today = today;
        this.rules = rules;
        this.pairing = pairing;
        this.running = running;
    }

    /** @param sources for each object of the result, the one that it was made from */
    record Result(Node root, List<PathChange> changes, Map<Node, Node> sources) {
        Node sourceOf(Node made) {
            return sources.getOrDefault(made, made);
        }
    }

    /**
     * Merges again, with what was refused starting anew, until nothing is.
     *
     * @param was null if every recorded value is to be carried over
     * @param declared what each of the root's references may hold
     */
    static Result of(
            Counterparts today,
            Migration.Rules rules,
            Node now,
            @Nullable Node was,
            Node initial,
            @Nullable Node running,
            IntFunction<Declared> declared) {
        Set<String> renewed = new HashSet<>(rules.anew());
        List<PathChange> refusals = new ArrayList<>();
        while (true) {
            Merge merge = new Merge(
                    today,
                    rules,
                    new Pairing(today, now, was, initial, renewed),
                    running == null ? null : new Pairing(today, now, null, running, renewed));
            Node root = merge.run(now, declared);
            List<PathChange> changes = merge.changes.list();
            if (merge.changes.toRenew.isEmpty()) {
                Stream<PathChange> rest = changes.stream()
                        .filter(change -> rules.anew().contains(change.path()) || !renewed.contains(change.path()));
                return new Result(root, Stream.concat(refusals.stream(), rest).toList(), merge.sources());
            }
            changes.stream().filter(PathChange::isRefusal).forEach(refusals::add);
            if (merge.changes.toRenew.contains("") || !renewed.addAll(merge.changes.toRenew)) {
                return new Result(initial, refusals, Map.of());
            }
        }
    }

    private Node run(Node root, IntFunction<Declared> declared) {
        Pairing.Pair pair = pairing.of(root);
        Node result = new Node(requireNonNull(pair.today()).type);
        results.put(root, result);
        fillFields(pair, result, declared, Optional::empty);
        while (!pending.isEmpty()) {
            pending.remove().run();
        }
        return result;
    }

    private Map<Node, Node> sources() {
        Map<Node, Node> sources = new HashMap<>();
        results.forEach((source, result) -> sources.put(result, source));
        return sources;
    }

    /** @param primitive how today's class has the value, if that is no reference */
    private Value map(Node owner, Pairing.Slot slot, @Nullable Signal primitive, Declared declared) {
        Value initial = slot.today();
        if (initial != null && pairing.startsAnew(slot)) {
            changes.note(slot.place(), Health.Fate.ANEW, "it starts anew, as the task asks");
            return todays(initial);
        }
        Value renewed = pairing.renewed(slot.now());
        if (renewed != null) {
            return todays(renewed);
        }
        boolean paired = slot.now() instanceof Node now
                && initial != null
                && initial.equals(pairing.of(now).today());
        if (!paired && initial != null && takesTodays(owner, slot, initial)) {
            return todays(initial);
        } else if (!paired) {
            changes.note(slot.place(), Health.Fate.CARRIED, "it carries over");
        }
        try {
            if (slot.now() instanceof Value.Word word) {
                return carry(word, primitive, declared, owner);
            } else if (primitive != null) {
                throw retyped(slot.now().typeName(), new Value.Word(primitive, 0).typeName());
            }
            return slot.now() instanceof Node now ? carry(now, slot, declared) : Value.NULL;
        } catch (IllegalArgumentException e) {
            changes.refuse(slot.place(), String.valueOf(e.getMessage()));
            return Value.NULL;
        }
    }

    private boolean takesTodays(Node owner, Pairing.Slot slot, Value initial) {
        Value was = slot.was();
        if (slot.now() instanceof Node now
                && was != null
                && was.equals(pairing.of(now).was())
                && pairing.of(now).today()
                        != null) { // It leads where it always has, to an object that goes on in another place today.
            changes.note(slot.place(), Health.Fate.NEW_VALUE, "it leads to another object today");
            return true;
        }
        boolean unchanged = was != null && pairing.areUnchanged(owner, List.of(slot.now()), List.of(was));
        if (was == null || looksAlike(was, initial)) {
            return unchanged;
        } else if (!unchanged || rules.everChanged().contains(slot.place().toString())) {
            rules.everChanged().add(slot.place().toString());
            return false;
        }
        changes.note(slot.place(), Health.Fate.NEW_VALUE, "it was " + was.text() + ", and becomes " + initial.text());
        return true;
    }

    private static boolean looksAlike(Value was, Value is) {
        if (was instanceof Node first && is instanceof Node node) {
            return first.isLike(node)
                    && (first.isConstant()
                            ? first.fields[0].equals(node.fields[0])
                            : first.text().equals(node.text()));
        }
        return (was instanceof Value.Word first && is instanceof Value.Word word) ? first.means(word) : was.equals(is);
    }

    private static Value carry(Value.Word word, @Nullable Signal primitive, Declared declared, Node owner) {
        if (primitive == null) {
            // A column of boxes, or a field that is a reference today.
            boolean isCell = word.signal().name().isEmpty() && owner.type.hasTail();
            if (!isCell
                    || !(declared.raw().isPrimitive()
                            || declared.raw().isInstance(word.signal().kind().box(0)))) {
                throw retyped(word.typeName(), declared);
            }
            return word;
        } else if (primitive.kind() != word.signal().kind()) {
            throw retyped(word.typeName(), new Value.Word(primitive, 0).typeName());
        } else if (primitive.lacks(word.signal(), word.bits())) {
            throw new IllegalArgumentException(PathChange.LACKS + "constant " + word.text());
        }
        return new Value.Word(primitive, primitive.wordFor(word.signal(), word.bits()));
    }

    private Node carry(Node now, Pairing.Slot slot, Declared declared) {
        Pairing.Pair pair = pairing.of(now);
        if (now.isConstant()) {
            return Optional.ofNullable(today.constant(now))
                    .map(reference -> results.computeIfAbsent(now, key -> reference))
                    .orElseThrow(() ->
                            new IllegalArgumentException("it refers to a table or a static's object that has changed"));
        } else if (now.isAnonymous()
                && pair.today() == null
                && !rules.sameCode().test(now.host())) {
            throw new IllegalArgumentException(
                    "it holds a lambda or an anonymous class's object that a job has put there, and the code around that has changed");
        } else if (pair.today() == null
                && now.isLike(slot.was())
                && !now.isAnonymous()
                && slot.today() instanceof Node other
                && !now.isLike(other)) {
            throw retyped(now.typeName(), other.typeName());
        }
        PresentClass present = presentOf(pair);
        if (present.type.form != now.type.form) {
            throw new IllegalArgumentException("its class " + now.typeName() + " keeps its state in another way today");
        } else if (present.of != null && !declared.raw().isAssignableFrom(present.of)) {
            throw retyped(now.typeName(), declared);
        }
        return resultOf(now.type.isValue() ? new Pairing.Pair(now, null, null, slot.place(), null) : pair, declared);
    }

    private PresentClass presentOf(Pairing.Pair pair) {
        return today.classOf(requireNonNullElse(pair.today(), pair.now()).type);
    }

    private Node resultOf(Pairing.Pair pair, Declared declared) {
        Node result = results.get(pair.now());
        if (result == null) {
            Node made = new Node(presentOf(pair).type);
            results.put(pair.now(), made);
            pending.add(() -> fill(pair, made, declared));
            return made;
        }
        return result;
    }

    /** One of today's values. Each object that it leads to is the result for its partner, if it has one. */
    private Value todays(Value value) {
        if (!(value instanceof Node node)) {
            return value;
        }
        Node partner = pairing.withToday(node);
        partner = partner == null && running != null ? running.withToday(node) : partner;
        if (partner != null) {
            return resultOf(pairing.of(partner), Declared.ANY);
        } else if (!results.containsKey(node)) {
            Node copy = new Node(node.type);
            results.put(node, copy);
            pending.add(() -> {
                Arrays.setAll(copy.fields, field -> todays(node.fields[field]));
                copyCells(node, copy);
            });
        }
        return requireNonNull(results.get(node));
    }

    private void copyCells(Node from, Node result) {
        result.tail = from.tail;
        result.cells = Stream.of(from.cells).map(this::todays).toArray(Value[]::new);
    }

    private void fill(Pairing.Pair pair, Node result, Declared declared) {
        PresentClass present = presentOf(pair);
        Class<?> of = requireNonNullElse(present.of, Object.class);
        Node initial = pair.today();
        if (initial != null && result.isLambda() && !capturesOf(result).equals(capturesOf(pair.now()))) {
            Arrays.setAll(result.fields, field -> todays(initial.fields[field]));
            return;
        }
        fillFields(
                pair,
                result,
                reference -> {
                    Field field = present.field(reference);
                    return field != null
                            ? Declared.of(field.getGenericType(), declared.scopeOf(of))
                            : result.type.hasTail() ? Declared.ANY : declared.memberOf(of, reference);
                },
                () -> today.example(present));
        if (result.type.form == Type.Form.TEXT) {
            copyCells(pair.now(), result);
        } else if (result.type.hasTail()) {
            fillCells(pair, result, List.of(declared.memberOf(of, 0), declared.memberOf(of, 1)));
        }
    }

    private static String capturesOf(Node lambda) {
        return lambda.type.name.replaceFirst("#\\d+$", "");
    }

    private void fillFields(
            Pairing.Pair pair, Node result, IntFunction<Declared> declared, Supplier<Optional<Node>> example) {
        List<Signal> primitives = result.type.primitives;
        for (int index = 0; index < result.fields.length; index++) {
            String name = result.nameOf(index);
            Pairing.Slot slot = Pairing.field(pair, name);
            boolean isWord = index < primitives.size();
            if (slot != null
                    && !pairing.startsAnew(slot)
                    && result.type.id != pair.now().type.id
                    && !hiddenBy(name, result).equals(hiddenBy(name, pair.now()))) {
                changes.refuse(slot.place(), "a class above has a field of the same name, in only one of the versions");
                continue;
            }
            result.fields[index] = slot == null
                    ? newField(pair, name, example)
                    : map(
                            pair.now(),
                            slot,
                            isWord ? primitives.get(index) : null,
                            isWord ? Declared.ANY : declared.apply(index - primitives.size()));
        }
        for (int index = 0; result.type.id != pair.now().type.id && index < pair.now().fields.length; index++) {
            if (result.field(pair.now().nameOf(index)) == null) {
                changes.note(
                        pair.place().field(pair.now().nameOf(index), false), Health.Fate.DROPPED, "it is gone today");
            }
        }
    }

    private static List<String> hiddenBy(String name, Node node) {
        return IntStream.range(0, node.fields.length)
                .mapToObj(node::nameOf)
                .filter(other -> other.endsWith('#' + name))
                .toList();
    }

    private Value newField(Pairing.Pair pair, String name, Supplier<Optional<Node>> example) {
        Node kept = running == null ? null : running.of(pair.now()).today();
        Optional<Node> partner = Optional.ofNullable(kept).or(() -> Optional.ofNullable(pair.today()));
        Optional<Node> model = partner.or(example);
        Place place = pair.place().field(name, false);
        if (model.isEmpty()) {
            changes.refuse(
                    place,
                    PathChange.NO_VALUE + pair.now().typeName() + '#' + name
                            + ", since a job made the object, and its class has no constructor without arguments");
            return Value.NULL;
        }
        Value value = requireNonNull(model.get().field(name));
        changes.note(place, Health.Fate.ANEW, "it is new, and starts as " + value.text());
        if (partner.isEmpty()) {
            // Each object gets its own copy, which may refer back to it.
            return Nodes.copy(value, model.get(), requireNonNull(results.get(pair.now())));
        }
        return todays(value);
    }

    private void fillCells(Pairing.Pair pair, Node result, List<Declared> columns) {
        Node now = pair.now();
        Node was = pair.was();
        Node initial = pair.today();
        boolean byKey = was != null
                && initial != null
                && Stream.of(now, was, initial).allMatch(map -> pairing.rowsByKey(map) != null);
        if (was != null && initial != null && !byKey && now.tail == was.tail && !pairing.goByIndex(now, initial)) {
            if (pairing.areUnchanged(now, List.of(now.cells), List.of(was.cells))) {
                if (!Stream.of(was.cells)
                        .map(Value::text)
                        .sorted()
                        .toList()
                        .equals(Stream.of(initial.cells)
                                .map(Value::text)
                                .sorted()
                                .toList())) {
                    changes.note(pair.place(), Health.Fate.NEW_VALUE, "it has the members that a new instance has");
                }
                copyCells(initial, result);
                return;
            } else if (initial.rows() != was.rows()) {
                changes.refuse(pair.place(), "its length was " + was.rows() + ", and is " + initial.rows());
                return;
            }
        } else if (was != null && now.rows() != was.rows()) {
            changes.note(pair.place(), Health.Fate.CARRIED, "it carries over");
        }
        List<Pairing.Slot> slots = pairing.cells(pair);
        IntFunction<Value> carried = cell -> map(now, slots.get(cell), null, columns.get(cell % now.type.columns()));
        result.cells = byKey
                ? Cells.ofMap(pairing, pair, carried, this::todays, changes)
                : IntStream.range(0, slots.size()).mapToObj(carried).toArray(Value[]::new);
        result.tail = Cells.alignColumns(result, byKey && now.rows() == 0 ? requireNonNull(initial).tail : now.tail)
                | (now.tail & Tail.HASHED);
    }

    private static IllegalArgumentException retyped(String was, Object is) {
        return new IllegalArgumentException("its type was " + was + ", and is " + is);
    }
}
