package dev.reprise.internal.state.graph;

import dev.reprise.internal.state.image.Kind;
import dev.reprise.internal.state.image.Signal;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A buffer: its position, limit and byte order, and its contents. One that shows its array names that, so that slices and wrapped
 * arrays stay shared. No method tells of a buffer's mark, so that is not kept.
 */
final class BufferShape extends Shape {
    private static final List<Class<?>> CLASSES = List.of(
            ByteBuffer.class,
            CharBuffer.class,
            ShortBuffer.class,
            IntBuffer.class,
            LongBuffer.class,
            FloatBuffer.class,
            DoubleBuffer.class);
    private static final List<Kind> KINDS =
            List.of(Kind.BYTE, Kind.CHAR, Kind.SHORT, Kind.INT, Kind.LONG, Kind.FLOAT, Kind.DOUBLE);

    static final List<BufferShape> ALL =
            IntStream.range(0, CLASSES.size()).mapToObj(BufferShape::new).toList();

    // Its primitives.
    private static final int POSITION = 0;
    private static final int LIMIT = 1;
    private static final int CAPACITY = 2;
    private static final int OFFSET = 3;
    private static final int FLAGS = 4;
    private static final int LITTLE_ENDIAN = 1;
    private static final int DIRECT = 2;
    private static final int READ_ONLY = 4;

    private final Kind kind;

    private BufferShape(int index) {
        super(new Type(
                CLASSES.get(index).getName(),
                Type.Form.ELEMENTS,
                Stream.of("(position)", "(limit)", "(capacity)", "(offset)", "(flags)")
                        .map(name -> Signal.of(name, Kind.INT))
                        .toList(),
                List.of("")));
        kind = KINDS.get(index);
    }

    static @Nullable Shape of(Class<?> type) {
        return IntStream.range(0, CLASSES.size())
                .filter(i -> CLASSES.get(i).isAssignableFrom(type))
                .<Shape>mapToObj(ALL::get)
                .findFirst()
                .orElse(null);
    }

    @Override
    void read(Object object, Reader out) {
        Buffer buffer = (Buffer) object;
        int rows = buffer.hasArray() ? 0 : buffer.capacity();
        int limit = buffer.limit();
        int at = out.open(type);
        int tail = out.openTail(Tail.of(rows, kind), rows);
        long[] words = out.image.words;
        words[at + POSITION] = buffer.position();
        words[at + LIMIT] = limit;
        words[at + CAPACITY] = buffer.capacity();
        words[at + OFFSET] = buffer.hasArray() ? buffer.arrayOffset() : 0;
        words[at + FLAGS] = flagsOf(buffer);
        words[at + FLAGS + 1] = out.number(buffer.hasArray() ? buffer.array() : null);
        if (rows > 0) {
            buffer.limit(rows);
            for (int i = 0; i < rows; i++) {
                words[tail + i] = get(buffer, i);
            }
            buffer.limit(limit);
        }
    }

    @Override
    boolean needs(int reference) {
        return true;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    boolean fits(Object object, Source in) {
        Buffer buffer = (Buffer) object;
        return buffer.capacity() == in.primitive(CAPACITY)
                && (flagsOf(buffer) | LITTLE_ENDIAN) == (in.primitive(FLAGS) | LITTLE_ENDIAN)
                && (buffer.hasArray()
                        ? buffer.array() == in.reference(0) && buffer.arrayOffset() == in.primitive(OFFSET)
                        : in.reference(0) == null);
    }

    /** A view of another buffer does not tell which, so it can only be kept, not made. */
    @Override
    @Nullable
    Object create(Source in) {
        Object array = in.reference(0);
        if (array == null) {
            return kind == Kind.BYTE && (in.primitive(FLAGS) | LITTLE_ENDIAN) == (DIRECT | LITTLE_ENDIAN)
                    ? ByteBuffer.allocateDirect(in.rows())
                    : null;
        }
        Buffer whole = switch (kind) {
            case BYTE -> ByteBuffer.wrap((byte[]) array);
            case CHAR -> CharBuffer.wrap((char[]) array);
            case SHORT -> ShortBuffer.wrap((short[]) array);
            case INT -> IntBuffer.wrap((int[]) array);
            case LONG -> LongBuffer.wrap((long[]) array);
            case FLOAT -> FloatBuffer.wrap((float[]) array);
            default -> DoubleBuffer.wrap((double[]) array);
        };
        return whole.slice((int) in.primitive(OFFSET), (int) in.primitive(CAPACITY));
    }

    @Override
    void write(Object object, Source in) {
        Buffer buffer = (Buffer) object;
        buffer.limit(buffer.capacity());
        for (int i = 0; i < in.rows() && !buffer.isReadOnly(); i++) {
            long word = in.words()[in.firstCell() + i];
            if (get(buffer, i) != word) {
                put(buffer, i, word);
            }
        }
        buffer.position((int) in.primitive(POSITION)).limit((int) in.primitive(LIMIT));
        if (buffer instanceof ByteBuffer bytes) {
            bytes.order((in.primitive(FLAGS) & LITTLE_ENDIAN) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
    }

    private static long flagsOf(Buffer buffer) {
        boolean little = buffer instanceof ByteBuffer bytes && bytes.order() == ByteOrder.LITTLE_ENDIAN;
        return (little ? LITTLE_ENDIAN : 0) | (buffer.isDirect() ? DIRECT : 0) | (buffer.isReadOnly() ? READ_ONLY : 0);
    }

    private long get(Buffer buffer, int index) {
        return switch (kind) {
            case BYTE -> ((ByteBuffer) buffer).get(index);
            case CHAR -> ((CharBuffer) buffer).get(index);
            case SHORT -> ((ShortBuffer) buffer).get(index);
            case INT -> ((IntBuffer) buffer).get(index);
            case LONG -> ((LongBuffer) buffer).get(index);
            case FLOAT -> Float.floatToIntBits(((FloatBuffer) buffer).get(index));
            default -> Double.doubleToLongBits(((DoubleBuffer) buffer).get(index));
        };
    }

    private void put(Buffer buffer, int index, long word) {
        switch (kind) {
            case BYTE -> ((ByteBuffer) buffer).put(index, (byte) word);
            case CHAR -> ((CharBuffer) buffer).put(index, (char) word);
            case SHORT -> ((ShortBuffer) buffer).put(index, (short) word);
            case INT -> ((IntBuffer) buffer).put(index, (int) word);
            case LONG -> ((LongBuffer) buffer).put(index, word);
            case FLOAT -> ((FloatBuffer) buffer).put(index, Float.intBitsToFloat((int) word));
            default -> ((DoubleBuffer) buffer).put(index, Double.longBitsToDouble(word));
        }
    }
}
