package dev.reprise.internal.state.store;

import dev.reprise.internal.state.image.Type;
import java.util.Arrays;
import java.util.Objects;

/**
 * Holds records by their numbers, from 1, in one array. A record stays in its place while it fits, and the gaps are closed when the array is full.
 *
 * <pre>| the plain outputs | a record's number and room | the record | ... |</pre>
 */
public final class Arena {
    /** Free words for each record, so that closing the gaps costs a job about as much as its new records do. */
    private static final int SPARE_WORDS = 4;

    private static final long ODD = 0x9fb21c651e98df25L;

    /** Growing replaces it. */
    public long[] words;

    /** A bit for each number that is in use. Growing replaces it. */
    public long[] inUse;

    /** The sum of {@link #hash} over the words as they were written, which tells whether they have been damaged since. */
    long sum;

    /** How many records there are, and their words. */
    int count;

    int used;

    private final int head;
    private int[] starts;
    private Type[] types;
    private int top;

    Arena(int head, int wordsRoom, int recordsRoom) {
        this.head = head;
        words = new long[head + wordsRoom + (1 + SPARE_WORDS) * recordsRoom];
        starts = new int[recordsRoom + 1];
        types = new Type[starts.length];
        inUse = new long[starts.length / Long.SIZE + 1];
        top = head;
    }

    public boolean has(int number) {
        return number >>> 6 < inUse.length && (inUse[number >>> 6] & 1L << number) != 0;
    }

    /** The first number from this one on that no record has. */
    public int nextFree(int from) {
        int word = from >>> 6;
        long free = word < inUse.length ? ~inUse[word] & -1L << from : -1L << from;
        while (free == 0) {
            free = ++word < inUse.length ? ~inUse[word] : -1;
        }
        return word * Long.SIZE + Long.numberOfTrailingZeros(free);
    }

    /** The first number from this one on that a record has, or 0. */
    public int nextInUse(int from) {
        for (int word = from >>> 6; word < inUse.length; word++) {
            long taken = word == from >>> 6 ? inUse[word] & -1L << from : inUse[word];
            if (taken != 0) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(taken);
            }
        }
        return 0;
    }

    public int start(int number) {
        return starts[number];
    }

    public Type type(int number) {
        return types[number];
    }

    public long tail(int number) {
        return types[number].tailOf(words, starts[number]);
    }

    public int length(int number) {
        return types[number].length(tail(number));
    }

    /** The words of a whole image of the state. */
    public int imageLength() {
        return head + used;
    }

    /** No number in use is as high as this. */
    int numbers() {
        return starts.length;
    }

    /** One to one, and not linear, so two flipped bits cancel no more often than chance has it. A word of zeros adds nothing. */
    static long hash(int number, long word) {
        long product = (word ^ word >>> 29) * ((2L * number + 1) * ODD);
        return product ^ product >>> 32;
    }

    static long hash(int number, long[] words, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += hash(number, words[i]);
        }
        return sum;
    }

    boolean isIntact() {
        long found = hash(0, words, 0, head);
        for (int number = nextInUse(1); number > 0; number = nextInUse(number + 1)) {
            found += hash(number, words, starts[number], starts[number] + length(number));
        }
        return found == sum;
    }

    void clear() {
        Arrays.fill(inUse, 0);
        Arrays.fill(words, 0, head, 0);
        top = head;
        sum = 0;
        count = 0;
        used = 0;
    }

    void setHead(long[] source) {
        for (int i = 0; i < head; i++) {
            if (words[i] != source[i]) {
                sum += hash(0, source[i]) - hash(0, words[i]);
                words[i] = source[i];
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void add(int number, Type type, long[] source, int from, int length) {
        if (number >= starts.length) {
            starts = Arrays.copyOf(starts, 2 * number);
            types = Arrays.copyOf(types, starts.length);
            inUse = Arrays.copyOf(inUse, starts.length / Long.SIZE + 1);
        }
        int start = allocate(number, length);
        long added = 0;
        for (int i = 0; i < length; i++) {
            words[start + i] = source[from + i];
            added += hash(number, source[from + i]);
        }
        starts[number] = start;
        // Storing a reference costs the collector's barrier.
        if (types[number] != type) {
            types[number] = type;
        }
        inUse[number >>> 6] |= 1L << number;
        sum += added;
        count++;
        used += length;
    }

    void remove(int number) {
        int length = length(number);
        sum -= hash(number, words, starts[number], starts[number] + length);
        inUse[number >>> 6] &= ~(1L << number);
        count--;
        used -= length;
    }

    /** Gives a record room for so many words, and returns where it now starts. The caller must then give it that length. */
    int resize(int number, int length) {
        int old = length(number);
        if (length > (int) words[starts[number] - 1]) {
            int start = allocate(number, roomFor(length));
            System.arraycopy(words, starts[number], words, start, old);
            starts[number] = start;
        }
        used += length - old;
        return starts[number];
    }

    private static int roomFor(int length) {
        return length + length / 8 + 2;
    }

    private int allocate(int number, int room) {
        if (top + 1 + room > words.length) {
            closeGaps();
            int wanted = top + 1 + room + SPARE_WORDS * count / 2;
            words = wanted > words.length ? Arrays.copyOf(words, wanted + wanted / 4) : words;
        }
        words[top] = (long) number << 32 | room;
        top += 1 + room;
        return top - room;
    }

    private void closeGaps() {
        int to = head;
        for (int at = head; at < top; ) {
            int number = (int) (words[at] >>> 32);
            int room = Objects.checkIndex((int) words[at], top - at);
            if (has(number) && starts[number] == at + 1) {
                int length = length(number);
                int kept = Math.min(room, roomFor(length));
                if (to != at) {
                    System.arraycopy(words, at + 1, words, to + 1, length);
                }
                words[to] = (long) number << 32 | kept;
                starts[number] = to + 1;
                to += 1 + kept;
            }
            at += 1 + room;
        }
        top = to;
    }
}
