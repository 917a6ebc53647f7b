package dev.reprise.internal.standby;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.standby.os.SharedWords;
import dev.reprise.internal.standby.os.StoredWords;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One part of the state file, which one thread writes and any process may read. The writer fills the slot that is not current, and then makes it
 * current with one store, so a kill at any instruction leaves a whole entry.
 *
 * <pre>
 * part   | the current slot's seal | a beat | 6 unused words | slot | slot |
 * slot   | three lengths | head | definitions | body | tail |</pre>
 */
final class Slots {
    /** The words of an entry's head. */
    static final int HEAD = 6;

    /** The words of an entry that has only a head. */
    static final int FIXED = 3 + HEAD;

    /** An empty row, and its seal. */
    static final RecordWriter NOTHING = new RecordWriter(0);

    static final long NO_SEAL = Seal.of(NOTHING.words(), 0);

    private static final int BEAT = 1;
    private static final int FIRST_SLOT = 8;
    private static final int LENGTHS = FIXED - HEAD;

    // In place of a seal.
    private static final long EMPTY = 0;
    private static final long TOO_LARGE = -1;
    private static final long AWAITED = -2;

    final int capacity;

    /** The words of the largest entry that has not fitted, or 0. Any thread. */
    volatile long wanted;

    private final SharedWords words;
    private final int start;
    private final long[] fixed = new long[FIXED];

    /** The seal of the definitions that this process last wrote in each slot. They seldom change, and may be large. */
    private final long[] defined = new long[2];

    private int next;

    /** What a slot holds. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Entry(long[] head, long[] definitions, long[] body, long[] tail) {
        int words() {
            return FIXED + definitions.length + body.length + tail.length;
        }
    }

    Slots(SharedWords words, int start, int capacity) {
        this.words = words;
        this.start = start;
        this.capacity = capacity;
    }

    /** The size of a part whose slots each have so many words. */
    static long wordsFor(long capacity) {
        return FIRST_SLOT + 2 * capacity;
    }

    /**
     * If the entry does not fit, the part says so in place of an older one.
     *
     * @param bodySeal as it was when the body was known to be right, so that a reader also finds damage from before the copy
     */
    void write(
            long[] head,
            RecordWriter definitions,
            long definitionsSeal,
            long[] body,
            int length,
            long bodySeal,
            RecordWriter tail) {
        long size = (long) FIXED + definitions.length() + length + tail.length();
        if (size > capacity) {
            words.set(start, TOO_LARGE);
            wanted = Math.max(wanted, size);
            return;
        }
        fixed[0] = definitions.length();
        fixed[1] = length;
        fixed[2] = tail.length();
        System.arraycopy(head, 0, fixed, LENGTHS, HEAD);
        int at = start + FIRST_SLOT + next * capacity;
        // This slot was current until the last write's store, which must be seen first.
        VarHandle.storeStoreFence();
        words.put(at, fixed, FIXED);
        if (defined[next] != definitionsSeal) {
            words.put(at + FIXED, definitions.words(), definitions.length());
            defined[next] = definitionsSeal;
        }
        words.put(at + FIXED + definitions.length(), body, length);
        words.put(at + FIXED + definitions.length() + length, tail.words(), tail.length());
        words.set(start, seal(fixed, definitionsSeal, bodySeal, Seal.of(tail.words(), tail.length())));
        next ^= 1;
    }

    void write(Entry entry) {
        write(
                entry.head,
                rowOf(entry.definitions),
                sealOf(entry.definitions),
                entry.body,
                entry.body.length,
                sealOf(entry.body),
                rowOf(entry.tail));
    }

    void clear() {
        words.set(start, EMPTY);
    }

    /** Says that there is an entry, which has yet to be written here. */
    void await() {
        words.set(start, AWAITED);
    }

    /** A number that changes with each entry. */
    long version() {
        return words.get(start);
    }

    long beat() {
        return words.get(start + BEAT);
    }

    void beat(long beat) {
        words.set(start + BEAT, beat);
    }

    /**
     * The current entry, or null if there has been none. The next write goes to the other slot. An older entry never stands in for a damaged one,
     * since its successor has been acted on.
     *
     * @throws IllegalArgumentException if it is damaged or did not fit, or another process has written twice meanwhile
     */
    @Nullable
    Entry read() {
        Found found = find(words, start, capacity, version());
        if (words.isLost()) {
            throw new IllegalArgumentException("the state file has been cut short");
        }
        next = found == null ? next : found.slot ^ 1;
        return found == null ? null : found.entry;
    }

    /** The same, from a file that nobody is writing. */
    static @Nullable Entry read(StoredWords file, long start, int capacity) {
        Found found = find(file, start, capacity, copy(file, start, 1)[0]);
        return found == null ? null : found.entry;
    }

    private record Found(int slot, Entry entry) {}

    private static @Nullable Found find(StoredWords file, long start, int capacity, long current) {
        if (current == EMPTY) {
            return null;
        } else if (current == TOO_LARGE) {
            throw new IllegalArgumentException("its state or its inputs had outgrown the state file");
        } else if (current == AWAITED) {
            throw new IllegalArgumentException(
                    "the standby directory had been made again, and the task has had no job since");
        }
        for (int slot = 0; slot < 2; slot++) {
            Entry entry = entryAt(file, start + FIRST_SLOT + (long) slot * capacity, capacity, current);
            if (entry != null) {
                return new Found(slot, entry);
            }
        }
        throw new IllegalArgumentException("its part of the state file is damaged");
    }

    private static @Nullable Entry entryAt(StoredWords file, long at, int capacity, long current) {
        long[] fixed = copy(file, at, FIXED);
        long[][] rows = new long[LENGTHS][];
        int used = FIXED;
        for (int row = 0; row < LENGTHS; row++) {
            if (fixed[row] < 0 || fixed[row] > capacity - used) {
                return null;
            }
            rows[row] = copy(file, at + used, (int) fixed[row]);
            used += rows[row].length;
        }
        boolean sound = current == seal(fixed, sealOf(rows[0]), sealOf(rows[1]), sealOf(rows[2]));
        return sound ? new Entry(Arrays.copyOfRange(fixed, LENGTHS, FIXED), rows[0], rows[1], rows[2]) : null;
    }

    static long[] copy(StoredWords file, long at, int length) {
        long[] copy = new long[length];
        file.get(at, copy);
        return copy;
    }

    private static RecordWriter rowOf(long[] words) {
        return new RecordWriter(words.length).put(words, 0, words.length);
    }

    private static long sealOf(long[] words) {
        return Seal.of(words, words.length);
    }

    private static long seal(long[] fixed, long definitions, long body, long tail) {
        return Seal.add(Seal.add(Seal.add(Seal.of(fixed, FIXED), definitions), body), tail);
    }
}
