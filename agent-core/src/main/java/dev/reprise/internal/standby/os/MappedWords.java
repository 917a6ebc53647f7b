package dev.reprise.internal.standby.os;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The words of a buffer, which is usually a mapped file.
 *
 * <p>If the file has been cut short, HotSpot skips each access, and throws {@link InternalError} later, wherever the thread then is. So the
 * buffer ends in known words, and each access is followed by a read of one. If that is wrong, the error is made to come at once.
 */
public final class MappedWords implements SharedWords {
    /** The known words. They take turns, since a read that is skipped leaves in its register whatever the last one gave. That may have been of the pair's other file, so each has half of them. */
    public static final int END_WORDS = 8;

    private static final long END = 0x5245_5052_4953_4521L;
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final ByteBuffer bytes;
    private final LongBuffer words;
    private final int size;
    private volatile boolean lost;
    private int turn;

    @SuppressWarnings("UnusedVariable") // It keeps the compiler from leaving the allocation out.
    private volatile @Nullable Object provocation;

    public MappedWords(ByteBuffer bytes) {
        this.bytes = bytes;
        words = bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        size = words.capacity() - END_WORDS;
    }

    /** Zeros that only this process sees. */
    public static MappedWords unshared(int size) {
        return new MappedWords(
                ByteBuffer.allocateDirect((size + END_WORDS) * Long.BYTES).put(size * Long.BYTES, end()));
    }

    /** The bytes that follow the words. */
    static byte[] end() {
        ByteBuffer end = ByteBuffer.allocate(END_WORDS * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, END_WORDS).forEach(word -> end.putLong(END + word));
        return end.array();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long get(int at) {
        try {
            long word = lost ? 0 : (long) WORD.getAcquire(bytes, at * Long.BYTES);
            return isWhole() ? word : 0;
        } catch (InternalError e) {
            lost = true;
            return 0;
        }
    }

    @Override
    public void get(long at, long[] into) {
        try {
            if (!lost) {
                words.get((int) at, into);
            }
            if (isWhole()) {
                return;
            }
        } catch (InternalError e) {
            lost = true;
        }
        Arrays.fill(into, 0);
    }

    @Override
    public void set(int at, long word) {
        try {
            if (!lost) {
                WORD.setRelease(bytes, at * Long.BYTES, word);
                checkEnd();
            }
        } catch (InternalError e) {
            lost = true;
        }
    }

    @Override
    public void put(int at, long[] source, int length) {
        try {
            if (!lost && length > 0) {
                words.put(at, source, 0, length);
                checkEnd();
            }
        } catch (InternalError e) {
            lost = true;
        }
    }

    /** HotSpot's interpreter does not guard this access, so the file is looked at just before. */
    @Override
    public boolean compareAndSet(int at, long expected, long word) {
        return !isLost() && WORD.compareAndSet(bytes, at * Long.BYTES, expected, word);
    }

    @Override
    public boolean isLost() {
        try {
            return !isWhole();
        } catch (InternalError e) {
            lost = true;
            return true;
        }
    }

    private boolean isWhole() {
        if (!lost) {
            checkEnd();
        }
        return !lost;
    }

    private void checkEnd() {
        int word = (turn++ & (END_WORDS / 2 - 1)) + (size == PairFiles.PAIR_WORDS ? END_WORDS / 2 : 0);
        if ((long) WORD.getAcquire(bytes, (size + word) * Long.BYTES) != END + word) {
            lost = true;
            // A call into the JVM's runtime, on whose return it throws what is pending.
            provocation = new byte[word + 1][word + 1];
        }
    }
}
