package dev.reprise.internal.state.graph;

import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Converts between fields or arrays and words. All NaNs become one, since their payloads differ between JIT tiers. */
@SuppressWarnings("UnusedMethod") // Handles finds these by name.
public final class Words {

    private Words() {}

    static void put(int offset, long value, long[] words, int at) {
        words[at + offset] = value;
    }

    static long get(int offset, long[] words, int at) {
        return words[at + offset];
    }

    static void putNumber(int offset, @Nullable Object value, long[] words, int at, Object reader) {
        words[at + offset] = ((Reader) reader).number(value);
    }

    static void putConstant(int offset, @Nullable Object value, long[] words, int at, Object reader) {
        words[at + offset] = ((Reader) reader).numberOfConstant(value);
    }

    static void compareWord(int offset, long value, long[] words, int at, Object comparison) {
        ((Comparison) comparison).difference |= words[at + offset] ^ value;
    }

    @SuppressWarnings("ReferenceEquality")
    static void compareReference(int offset, @Nullable Object value, long[] words, int at, Object comparison) {
        if (((Comparison) comparison).objects[(int) words[at + offset]] != value) {
            ((Comparison) comparison).difference = 1;
        }
    }

    static @Nullable Object getChosen(int offset, long[] words, int at, Object chosen) {
        return ((Object[]) chosen)[(int) words[at + offset]];
    }

    static long fromEnum(@Nullable Enum<?> constant) {
        return constant == null ? 0 : constant.ordinal() + 1;
    }

    static @Nullable Object toEnum(Object[] constants, long word) {
        return word == 0 ? null : constants[(int) word - 1];
    }

    /** Writes an input or output array's length, and its elements if that is the length expected. */
    static void putArray(int offset, int length, @Nullable Object array, long[] words, int at) {
        int actual = array == null ? -1 : Array.getLength(array);
        words[at + offset] = actual;
        if (array != null && actual == length) {
            read(array, 0, length, words, at + offset + 1);
        } else {
            Arrays.fill(words, at + offset + 1, at + offset + 1 + length, 0);
        }
    }

    static void getArray(int offset, int length, @Nullable Object array, long[] words, int at) {
        if (array != null && Array.getLength(array) == length) {
            write(array, words, at + offset + 1);
        }
    }

    /** Copies some elements of a primitive array into words. */
    public static void read(Object array, int from, int count, long[] words, int at) {
        if (array instanceof double[] values) {
            readDoubles(values, from, from + count, words, at - from);
        } else if (array instanceof long[] values) {
            System.arraycopy(values, from, words, at, count);
        } else if (array instanceof int[] values) {
            for (int i = 0; i < count; i++) {
                words[at + i] = values[from + i];
            }
        } else if (array instanceof float[] values) {
            for (int i = 0; i < count; i++) {
                words[at + i] = Float.floatToIntBits(values[from + i]);
            }
        } else {
            readNarrow(array, from, from + count, words, at - from);
        }
    }

    /** A test of each element for NaN would take most of the time, so one sum stands for all of those tests. */
    private static void readDoubles(double[] values, int from, int end, long[] words, int at) {
        double sum = 0;
        int i = from;
        for (; i < end - 3; i += 4) {
            sum += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
            words[at + i] = Double.doubleToRawLongBits(values[i]);
            words[at + i + 1] = Double.doubleToRawLongBits(values[i + 1]);
            words[at + i + 2] = Double.doubleToRawLongBits(values[i + 2]);
            words[at + i + 3] = Double.doubleToRawLongBits(values[i + 3]);
        }
        for (i = Double.isNaN(sum) ? from : i; i < end; i++) {
            words[at + i] = Double.doubleToLongBits(values[i]);
        }
    }

    private static void readNarrow(Object array, int from, int end, long[] words, int at) {
        for (int i = from; i < end; i++) {
            if (array instanceof boolean[] values) {
                words[at + i] = values[i] ? 1 : 0;
            } else if (array instanceof byte[] values) {
                words[at + i] = values[i];
            } else {
                words[at + i] = array instanceof char[] values ? values[i] : ((short[]) array)[i];
            }
        }
    }

    /** Copies words into a primitive array. */
    public static void write(Object array, long[] words, int at) {
        if (array instanceof double[] values) {
            for (int i = 0; i < values.length; i++) {
                values[i] = Double.longBitsToDouble(words[at + i]);
            }
        } else if (array instanceof long[] values) {
            System.arraycopy(words, at, values, 0, values.length);
        } else if (array instanceof int[] values) {
            for (int i = 0; i < values.length; i++) {
                values[i] = (int) words[at + i];
            }
        } else if (array instanceof float[] values) {
            for (int i = 0; i < values.length; i++) {
                values[i] = Float.intBitsToFloat((int) words[at + i]);
            }
        } else {
            writeNarrow(array, words, at);
        }
    }

    private static void writeNarrow(Object array, long[] words, int at) {
        int length = Array.getLength(array);
        for (int i = 0; i < length; i++) {
            if (array instanceof boolean[] values) {
                values[i] = (words[at + i] & 1) != 0;
            } else if (array instanceof byte[] values) {
                values[i] = (byte) words[at + i];
            } else if (array instanceof char[] values) {
                values[i] = (char) words[at + i];
            } else {
                ((short[]) array)[i] = (short) words[at + i];
            }
        }
    }
}
