package dev.reprise.internal.state.migration;

import static java.util.Objects.requireNonNullElse;

import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One object of an image, with its values by name, and no numbers in place of references. Two are the same only if they are one. */
final class Node implements Value {
    private static final Value[] NONE = {};
    private static final int LONGEST_TEXT = 40;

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

    /** Whether it could be another version's object of the same class. */
    boolean isLike(@Nullable Value other) {
        return other instanceof Node node && node.type.name.equals(type.name) && node.type.form == type.form;
    }

    /** A map's row for each key, in order; or null unless it is a map whose keys are all numbers, texts or enums' constants. */
    @Nullable
    Map<String, Integer> rowsByKey() {
        Map<String, Integer> rows = new LinkedHashMap<>();
        for (int row = 0; type.form == Type.Form.ENTRIES && row < rows(); row++) {
            Value key = cells[2 * row];
            if ((key instanceof Node node && !node.type.isValue())
                    || rows.put(key instanceof Node node ? node.wholeText() : key.text(), row) != null) {
                return null;
            }
        }
        return type.form == Type.Form.ENTRIES ? rows : null;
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
