package dev.reprise.internal.standby;

import dev.reprise.internal.base.hash.Seal;
import dev.reprise.internal.journal.RecordWriter;
import dev.reprise.internal.standby.os.SharedWords;
import dev.reprise.internal.standby.os.StoredWords;
import dev.reprise.internal.state.image.Image;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One part of the state file, which one thread writes and any process may read. The writer fills the slot that is not current, and then makes it
 * current with one store, so a kill at any instruction leaves a whole entry.
 *
 * <pre>
 * part   | the current slot's seal | a beat | 6 unused words | slot | slot |
 * slot   | three lengths | head | definitions | body | a length, and so many appended words | ... | tail |</pre>
 *
 * <p>The high half of the body's length is that of all that has been appended. Both slots have that, so a job writes only its own changes.
 */
final class Slots {

    /** The words of an entry's head. */
    static final int HEAD = 6;

    /** The words of an entry that has only a head. */
    static final int FIXED = 3 + HEAD;

    /** An empty row, and its seal. */
    static final RecordWriter NOTHING = new RecordWriter(0);

    static final long NO_SEAL = Seal.of(NOTHING.words(), 0);

    /** A successor goes through what has been appended, so that is no more than so many bodies, and so many words. */
    private static final int MOST_BODIES_APPENDED = 4;

    private static final int WORDS_APPENDED = 4096;

    private static final int BEAT = 1;
    private static final int FIRST_SLOT = 8;
    private static final int LENGTHS = FIXED - HEAD;

    // In place of a seal.
    private static final long EMPTY = 0;
    private static final long TOO_LARGE = -1;
    private static final long AWAITED = -2;
    private static final long UNMAPPED = -3;

    final int capacity;

    /** The words of the largest entry that has not fitted, or 0. Any thread. */
    volatile long wanted;

    private final SharedWords words;
    private final int start;
    private final long[] fixed = new long[FIXED];

    /** The seal of the definitions that this process last wrote in each slot. They seldom change, and may be large. */
    private final long[] defined = new long[2];

    private int next;

    /** Whether both slots have the definitions and the body of the last entry, which more may then follow; and the seal of that body so far. */
    private boolean appendable;

    private long sealSoFar;
    private long fixedSeal;

    /** A part has no entry that can be used, and the message says why. */
    static final class Unreadable extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        Unreadable(String why) {
            super(why);
        }
    }

    /** What a slot holds. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Entry(long[] head, long[] definitions, long[] body, List<long[]> appended, long[] tail) {
        Entry(long[] head, long[] definitions, long[] body, long[] tail) {
            this(head, definitions, body, List.of(), tail);
        }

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
        appendable = false;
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

        // This slot was current until the last write's store, which must be seen first.
        VarHandle.storeStoreFence();
        words.put(nextSlot(), fixed, FIXED);
        putBody(definitions, definitionsSeal, body, length);
        words.put(nextSlot() + FIXED + definitions.length() + length, tail.words(), tail.length());
        makeCurrent(definitionsSeal, bodySeal, tail);
    }

    /** Writes an entry to which more may be appended. */
    void begin(long[] head, RecordWriter definitions, long definitionsSeal, Image body, RecordWriter tail) {
        write(head, definitions, definitionsSeal, body.words, body.length, body.sealed, tail);
        if ((long) FIXED + definitions.length() + body.length + tail.length() <= capacity) {
            VarHandle.storeStoreFence();
            putBody(definitions, definitionsSeal, body.words, body.length);
            appendable = true;
            sealSoFar = body.sealed;
        }
    }

    /** Makes an entry of the last one, with sealed words after its body. False if it must be begun again. */
    boolean append(long[] head, long definitionsSeal, Image more, RecordWriter tail) {
        int body = (int) fixed[1];
        int appended = (int) (fixed[1] >>> 32) + 1 + more.length;
        long end = FIXED + fixed[0] + body + appended;
        if (!appendable
                || defined[next] != definitionsSeal
                || end + tail.length() > capacity
                || appended > (long) MOST_BODIES_APPENDED * body + WORDS_APPENDED
                || Seal.of(fixed, FIXED) != fixedSeal) {
            return false;
        }
        fixed[1] = (long) appended << 32 | body;
        fixed[2] = tail.length();
        System.arraycopy(head, 0, fixed, LENGTHS, HEAD);
        sealSoFar = Seal.add(sealSoFar, more.sealed);
        words.put(nextSlot(), fixed, FIXED);
        putAppended((int) end, more);
        words.put(nextSlot() + (int) end, tail.words(), tail.length());
        makeCurrent(definitionsSeal, sealSoFar, tail);
        VarHandle.storeStoreFence();
        putAppended((int) end, more);
        return true;
    }

    private int nextSlot() {
        return start + FIRST_SLOT + next * capacity;
    }

    private void putBody(RecordWriter definitions, long definitionsSeal, long[] body, int length) {
        if (defined[next] != definitionsSeal) {
            words.put(nextSlot() + FIXED, definitions.words(), definitions.length());
            defined[next] = definitionsSeal;
        }
        words.put(nextSlot() + FIXED + definitions.length(), body, length);
    }

    private void putAppended(int end, Image more) {
        words.set(nextSlot() + end - more.length - 1, more.length);
        words.put(nextSlot() + end - more.length, more.words, more.length);
    }

    private void makeCurrent(long definitionsSeal, long bodySeal, RecordWriter tail) {
        fixedSeal = Seal.of(fixed, FIXED);
        words.set(start, seal(fixedSeal, definitionsSeal, bodySeal, Seal.of(tail.words(), tail.length())));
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
        appendable = false;
        words.set(start, EMPTY);
    }

    /** Says that there is an entry, which has yet to be written here. */
    void await() {
        words.set(start, AWAITED);
    }

    /** Says that another version had an entry, which this one cannot have. */
    void refuse() {
        words.set(start, UNMAPPED);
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
     * @throws IllegalArgumentException if it is damaged or did not fit, or another process has written meanwhile
     */
    @Nullable
    Entry read() {
        Found found = find(words, start, capacity, version());
        if (words.isLost()) {
            throw new Unreadable("the state file has been cut short");
        }
        next = found == null ? next : found.slot ^ 1;
        appendable = false;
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
            throw new Unreadable("its state or its inputs had outgrown the state file");
        } else if (current == UNMAPPED) {
            throw new Unreadable("what the other version left cannot be read or mapped");
        } else if (current == AWAITED) {
            throw new Unreadable("the standby directory had been made again, and the task has had no job since");
        }
        for (int slot = 0; slot < 2; slot++) {
            Entry entry = entryAt(file, start + FIRST_SLOT + (long) slot * capacity, capacity, current);
            if (entry != null) {
                return new Found(slot, entry);
            }
        }
        throw new Unreadable("its part of the state file is damaged");
    }

    private static @Nullable Entry entryAt(StoredWords file, long at, int capacity, long current) {
        long[] fixed = copy(file, at, FIXED);
        long[] lengths = {fixed[0], (int) fixed[1], fixed[1] >> 32, fixed[2]};
        long[][] rows = new long[lengths.length][];
        int used = FIXED;
        for (int row = 0; row < rows.length; row++) {
            if (lengths[row] < 0 || lengths[row] > capacity - used) {
                return null;
            }
            rows[row] = copy(file, at + used, (int) lengths[row]);
            used += rows[row].length;
        }
        List<long[]> appended = new ArrayList<>();
        long bodySeal = sealOf(rows[1]);
        for (int word = 0; word < rows[2].length; word += 1 + (int) rows[2][word]) {
            if (rows[2][word] < 0 || rows[2][word] >= rows[2].length - word) {
                return null;
            }
            appended.add(Arrays.copyOfRange(rows[2], word + 1, word + 1 + (int) rows[2][word]));
            bodySeal = Seal.add(bodySeal, sealOf(appended.get(appended.size() - 1)));
        }
        boolean sound = current == seal(sealOf(fixed), sealOf(rows[0]), bodySeal, sealOf(rows[3]));
        return sound ? new Entry(Arrays.copyOfRange(fixed, LENGTHS, FIXED), rows[0], rows[1], appended, rows[3]) : null;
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

    private static long seal(long fixed, long definitions, long body, long tail) {
        return Seal.add(Seal.add(Seal.add(fixed, definitions), body), tail);
    }
}
