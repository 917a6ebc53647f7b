package dev.reprise.internal.state.image;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one word of an image holds. Journals store the ordinal, so new kinds go at the end. */
public enum Kind {
    BOOLEAN(boolean.class, 1),
    BYTE(byte.class, 8),
    CHAR(char.class, 16),
    SHORT(short.class, 16),
    INT(int.class, 32),
    LONG(long.class, 64),
    FLOAT(float.class, 32),
    DOUBLE(double.class, 64),
    /** The ordinal plus one, or 0 for null. */
    ENUM(void.class, 0),
    /** A reference, or an object's class or length. */
    SHAPE(void.class, 0),
    /** A constant's id; in format 1, the hash of a string or another immutable value. */
    HASH(void.class, 0);

    private static final Map<Class<?>, Kind> OF_CLASS =
            Stream.of(values()).collect(Collectors.toMap(kind -> kind.type, kind -> kind, (first, later) -> first));

    private final Class<?> type;
    private final int bits;

    Kind(Class<?> type, int bits) {
        this.type = type;
        this.bits = bits;
    }

    /** The kind of a primitive type. */
    public static Kind of(Class<?> primitive) {
        return requireNonNull(OF_CLASS.get(primitive));
    }

    /** The width of a primitive, and 0 for the other kinds. */
    public int bits() {
        return bits;
    }

    public boolean isFloating() {
        return this == DOUBLE || this == FLOAT;
    }

    /** The number that a word stands for. */
    public double number(long word) {
        if (this == DOUBLE) {
            return Double.longBitsToDouble(word);
        }
        return this == FLOAT ? Float.intBitsToFloat((int) word) : (double) word;
    }

    /** The word for a number, which must lie in this kind's range. */
    public long word(double number) {
        if (this == DOUBLE) {
            return Double.doubleToLongBits(number);
        }
        return this == FLOAT ? Float.floatToIntBits((float) number) : Math.round(number);
    }

    /** The boxed primitive for a word, or null if this kind is no primitive. */
    public @Nullable Object box(long word) {
        return switch (this) {
            case BOOLEAN -> Boolean.valueOf(word != 0);
            case BYTE -> Byte.valueOf((byte) word);
            case CHAR -> Character.valueOf((char) word);
            case SHORT -> Short.valueOf((short) word);
            case INT -> Integer.valueOf((int) word);
            case LONG -> Long.valueOf(word);
            case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) word));
            case DOUBLE -> Double.valueOf(Double.longBitsToDouble(word));
            default -> null;
        };
    }

    /** The kind of a boxed primitive, and {@link #SHAPE} for anything else. */
    public static Kind ofBox(@Nullable Object object) {
        if (object instanceof Number) {
            if (object instanceof Double || object instanceof Float) {
                return object instanceof Double ? DOUBLE : FLOAT;
            } else if (object instanceof Integer || object instanceof Long) {
                return object instanceof Long ? LONG : INT;
            }
            return object instanceof Short ? SHORT : (object instanceof Byte ? BYTE : SHAPE);
        }
        return object instanceof Boolean ? BOOLEAN : (object instanceof Character ? CHAR : SHAPE);
    }

    /** The word for a boxed primitive. */
    public static long unbox(Object box) {
        if (box instanceof Double number) {
            return Double.doubleToLongBits(number);
        } else if (box instanceof Float number) {
            return Float.floatToIntBits(number);
        } else if (box instanceof Number number) {
            return number.longValue();
        }
        return box instanceof Boolean flag ? (flag ? 1 : 0) : (Character) box;
    }
}
