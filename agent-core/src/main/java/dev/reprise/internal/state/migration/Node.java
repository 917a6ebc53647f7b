package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One object of an image, with its values by name, and no numbers in place of references. Two are the same only if they are one. */
final class Node implements Value {
    private static final Value[] NONE = {};
    private static final int LONGEST_TEXT = 40;
    private static final Pattern ANONYMOUS = Pattern.compile("\\$\\d+$");

    final Type type;

    /** The primitives, and then the references. */
    final Value[] fields;

    long tail;
    Value[] cells = NONE;

    /** Its place in the image that it was read from, or -1. */
    int record = -1;

    Node(Type type) {
        this.type = type;
        fields = new Value[type.fixedWords - 1];
        Arrays.fill(fields, NULL);
    }

    /** An object of another type, with those of this one's fields that it has. */
    Node as(Type part) {
        Node node = new Node(part);
        Arrays.setAll(node.fields, index -> requireNonNullElse(field(node.nameOf(index)), NULL));
        return node;
    }

    String nameOf(int field) {
        int primitives = type.primitives.size();
        return field < primitives ? type.primitives.get(field).name() : type.references.get(field - primitives);
    }

    @Nullable
    Value field(String name) {
        for (int index = 0; index < fields.length; index++) {
            if (nameOf(index).equals(name)) {
                return fields[index];
            }
        }
        return null;
    }

    int rows() {
        return Tail.rows(tail);
    }

    boolean isLambda() {
        return type.name.contains("$$Lambda");
    }

    boolean isConstant() {
        return type.id == Type.CONSTANT.id;
    }

    /** Whether its class has only a number for a name, which another version may give to another. */
    boolean isAnonymous() {
        return isLambda() || ANONYMOUS.matcher(type.name).find();
    }

    /** The class in whose source an anonymous one stands. */
    String host() {
        return type.name.replaceFirst("\\$(\\$Lambda|\\d+$).*", "");
    }

    /** Whether it could be another version's object of the same class. */
    boolean isLike(@Nullable Value other) {
        return other instanceof Node node && node.type.name.equals(type.name) && node.type.form == type.form;
    }

    /**
     * A map's row for each key, in order; or null unless it is a map whose keys can all be told by their contents.
     *
     * @param isRecord whether a type is that of a record which both versions have alike
     */
    @Nullable
    Map<String, Integer> rowsByKey(Predicate<Type> isRecord) {
        Map<String, Integer> rows = new LinkedHashMap<>();
        for (int row = 0; type.form == Type.Form.ENTRIES && row < rows(); row++) {
            String key = keyOf(cells[2 * row], isRecord);
            if (key == null || rows.put(key, row) != null) {
                return null;
            }
        }
        return type.form == Type.Form.ENTRIES ? rows : null;
    }

    /** The primitive in a box, and any other value as it is. */
    static Value unboxed(Value value) {
        return value instanceof Node node
                        && node.type.form == Type.Form.VALUE
                        && node.type.name.startsWith("java.lang.")
                        && node.fields[0] instanceof Word word
                        && word.signal().kind().bits() > 0
                ? new Word(Signal.of("", word.signal().kind()), word.bits())
                : value;
    }

    /** The inverse. */
    static Value boxed(Value value) {
        if (!(value instanceof Word word)) {
            return value;
        }
        Node box = new Node(new Type(
                requireNonNull(word.signal().kind().box(0)).getClass().getName(),
                Type.Form.VALUE,
                List.of(word.signal()),
                List.of()));
        box.fields[0] = word;
        return box;
    }

    private static @Nullable String keyOf(Value key, Predicate<Type> isRecord) {
        if (!(key instanceof Node node)) {
            return key.text();
        } else if (node.type.isValue()) {
            return node.isConstant() ? null : node.wholeText();
        }
        List<@Nullable String> parts = Stream.of(node.fields)
                .<@Nullable String>map(field -> keyOf(field, type -> false))
                .toList();
        return isRecord.test(node.type) && !parts.contains(null) ? parts.toString() : null;
    }

    @Override
    public String text() {
        String text = wholeText();
        return text.length() > LONGEST_TEXT && type.isValue() ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }

    @Override
    public String typeName() {
        return isConstant() ? "table" : type.name.startsWith("[") ? "array" : isLambda() ? "lambda" : type.name;
    }

    private static String withArticle(String noun) {
        return (noun.matches("(?i)[aeiou].*") ? "an " : "a ") + noun;
    }

    private String wholeText() {
        if (type.form == Type.Form.TEXT) {
            StringBuilder text = new StringBuilder();
            IntStream.range(0, rows())
                    .forEach(i -> text.append((char) (((Word) cells[i / 4]).bits() >>> (16 * (i % 4)))));
            return text.toString();
        }
        return type.isValue() && !isConstant()
                ? Stream.of(fields).map(Value::text).collect(Collectors.joining(" "))
                : withArticle(typeName().replaceFirst(".*[.$]", "")) + (type.hasTail() ? " of " + rows() : "");
    }
}
