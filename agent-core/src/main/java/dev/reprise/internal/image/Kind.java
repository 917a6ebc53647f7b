package dev.reprise.internal.image;

import java.util.Arrays;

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
    /** Which class and length a reference has, or which earlier path it aliases. 0 is null. */
    SHAPE(void.class, 0),
    /** The hash of a string or another immutable value. */
    HASH(void.class, 0);

    private final Class<?> type;
    private final int bits;

    Kind(Class<?> type, int bits) {
        this.type = type;
        this.bits = bits;
    }

    /** The kind of a primitive type. */
    public static Kind of(Class<?> primitive) {
        return Arrays.stream(values())
                .filter(kind -> kind.type == primitive)
                .findFirst()
                .orElseThrow();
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
}
