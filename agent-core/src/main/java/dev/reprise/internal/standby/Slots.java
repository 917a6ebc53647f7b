package dev.reprise.internal.standby;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One part of the state file, which one process writes and any may read. The writer fills the slot that is not current, and then makes it
 * current with one store, so a kill at any instruction leaves a whole entry. One thread at a time.
 *
 * <pre>
 * part   | the current slot's seal | 7 unused words | slot | slot |
 * slot   | three lengths | head | definitions | body | tail |</pre>
 */
final class Slots {
    /** The words of an entry's head. */
    static final int HEAD = 6;

    static final int FIRST_SLOT = 8;

    // In place of a seal.
    private static final long EMPTY = 0;
    private static final long TOO_LARGE = -1;

    private static final int LENGTHS = 3;
    private static final int FIXED = LENGTHS + HEAD;
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final ByteBuffer bytes;
    private final LongBuffer words;
    private final int capacity;
    private final long[] fixed = new long[FIXED];

    /** The seal of the definitions that this process last wrote in each slot. They seldom change, and may be large. */
    private final long[] defined = new long[2];

    private int next;

    /** What a slot holds. */
    record Entry(long[] head, long[] definitions, long[] body, long[] tail) {}

    Slots(ByteBuffer bytes) {
        this.bytes = bytes;
        words = bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        capacity = (words.capacity() - FIRST_SLOT) / 2;
    }

    /** The size of a part whose slots each have so many words. */
    static long bytesFor(long slotWords) {
        return (FIRST_SLOT + 2 * slotWords) * Long.BYTES;
    }

    /**
     * Returns false if the entry does not fit, and the part then says so in place of an older entry.
     *
     * @param bodySeal as it was when the body was known to be right, so that a reader also finds damage from before the copy
     */
    boolean write(
            long[] head,
            RecordWriter definitions,
            long definitionsSeal,
            long[] body,
            int length,
            long bodySeal,
            RecordWriter tail) {
        if ((long) FIXED + definitions.length() + length + tail.length() > capacity) {
            WORD.setRelease(bytes, 0, TOO_LARGE);
            return false;
        }
        fixed[0] = definitions.length();
        fixed[1] = length;
        fixed[2] = tail.length();
        System.arraycopy(head, 0, fixed, LENGTHS, HEAD);
        int at = FIRST_SLOT + next * capacity;
        // This slot was current until the last write's store, which must be seen first.
        VarHandle.storeStoreFence();
        words.put(at, fixed, 0, FIXED);
        if (defined[next] != definitionsSeal) {
            words.put(at + FIXED, definitions.words(), 0, definitions.length());
            defined[next] = definitionsSeal;
        }
        words.put(at + FIXED + definitions.length(), body, 0, length);
        words.put(at + FIXED + definitions.length() + length, tail.words(), 0, tail.length());
        WORD.setRelease(bytes, 0, seal(fixed, definitionsSeal, bodySeal, Seal.of(tail.words(), tail.length())));
        next ^= 1;
        return true;
    }

    void clear() {
        WORD.setRelease(bytes, 0, EMPTY);
    }

    /**
     * The current entry, or null if there has been none. The next write goes to the other slot. An older entry never stands in for a
     * damaged one, since its successor has been acted on.
     *
     * @throws IllegalArgumentException if it is damaged or did not fit, or another process has written twice meanwhile
     */
    @Nullable
    Entry read() {
        long current = (long) WORD.getAcquire(bytes, 0);
        if (current == EMPTY) {
            return null;
        } else if (current == TOO_LARGE) {
            throw new IllegalArgumentException(
                    "its state and its inputs did not fit the state file; raise its state-limit");
        }
        for (int slot = 0; slot < 2; slot++) {
            Entry entry = read(FIRST_SLOT + slot * capacity, current);
            if (entry != null) {
                next = slot ^ 1;
                return entry;
            }
        }
        throw new IllegalArgumentException("its part of the state file is damaged");
    }

    private @Nullable Entry read(int at, long current) {
        long[] start = copy(at, FIXED);
        long[][] rows = new long[LENGTHS][];
        long[] seals = new long[LENGTHS];
        int used = FIXED;
        for (int row = 0; row < LENGTHS; row++) {
            if (start[row] < 0 || start[row] > capacity - used) {
                return null;
            }
            rows[row] = copy(at + used, (int) start[row]);
            seals[row] = Seal.of(rows[row], rows[row].length);
            used += rows[row].length;
        }
        boolean sound = current == seal(start, seals[0], seals[1], seals[2]);
        return sound ? new Entry(Arrays.copyOfRange(start, LENGTHS, FIXED), rows[0], rows[1], rows[2]) : null;
    }

    private long[] copy(int at, int length) {
        long[] copy = new long[length];
        words.get(at, copy);
        return copy;
    }

    private static long seal(long[] fixed, long definitions, long body, long tail) {
        return Seal.add(Seal.add(Seal.add(Seal.of(fixed, FIXED), definitions), body), tail);
    }
}
