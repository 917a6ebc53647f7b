package dev.reprise.internal.state.image;

import java.util.Arrays;
import java.util.List;

/**
 * One word of an image.
 *
 * @param name its path, such as {@code pid.integral}
 * @param key an odd number that identifies an input or output, or in format 1 any signal, in every process
 * @param kind how to read the word
 * @param unit a label for reports, or empty
 * @param labels an enum's constants, or empty
 */
public record Signal(String name, long key, Kind kind, String unit, List<String> labels) {
    public static Signal of(String name, Kind kind) {
        return of(name, 0, kind);
    }

    /** For a field or a value of a primitive or an enum class. */
    public static Signal of(String name, Class<?> type) {
        return new Signal(name, 1, type.isEnum() ? Kind.ENUM : Kind.of(type), "", labelsOf(type));
    }

    public static Signal of(String name, long key, Kind kind) {
        return new Signal(name, key | 1, kind, "", List.of());
    }

    public static List<String> labelsOf(Class<?> type) {
        return type.isEnum()
                ? Arrays.stream(type.getEnumConstants())
                        .map(constant -> ((Enum<?>) constant).name())
                        .toList()
                : List.of();
    }

    /** Whether it tells how one of the JDK's objects was made, and is none of the law's values. Such names are in brackets. */
    public boolean isSetting() {
        return name.endsWith(")");
    }

    public Signal named(String path) {
        return new Signal(path, key, kind, unit, labels);
    }

    /** Whether a word of an older signal is a constant of an enum that no longer has it. */
    public boolean lacks(Signal older, long word) {
        return kind == Kind.ENUM && word != 0 && wordFor(older, word) == 0;
    }

    /** This signal's word for a word of an older one. An enum's constant goes by its name, and is null if that is gone. */
    public long wordFor(Signal older, long word) {
        return keepsOrdinalsOf(older) ? word : labels.indexOf(older.format(word)) + 1;
    }

    /** Whether each word of an older signal means the same in this one. */
    public boolean keepsOrdinalsOf(Signal older) {
        int count = older.labels.size();
        return count == 0 || (count <= labels.size() && labels.subList(0, count).equals(older.labels));
    }

    /** The word as a person would write it. */
    public String format(long word) {
        return switch (kind) {
            case BOOLEAN -> String.valueOf(word != 0);
            case FLOAT -> String.valueOf(Float.intBitsToFloat((int) word));
            case DOUBLE -> String.valueOf(Double.longBitsToDouble(word));
            case ENUM -> word > 0 && word <= labels.size() ? labels.get((int) word - 1) : "null";
            case SHAPE, HASH -> word == 0 ? "null" : "#" + Long.toHexString(word);
            default -> String.valueOf(word);
        };
    }
}
