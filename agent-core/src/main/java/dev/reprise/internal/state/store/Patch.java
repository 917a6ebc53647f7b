package dev.reprise.internal.state.store;

import dev.reprise.internal.state.image.Changes;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;

/**
 * The entry of some {@link Changes} for a long record of which little has changed: it first cuts out some rows, or makes room for some, and then writes runs of
 * words. So a collection that has gained one member and lost one takes a few words, whatever its size.
 *
 * <pre>| the entry's first word | where the rest moves, and by how much | a run's place and length | its words | ... | 0 |</pre>
 */
public final class Patch {
    /** A record of no more words is written whole. */
    public static final int LEAST_WORDS = 32;

    /** By how many rows a collection of the same size is thought to have moved, at the most. */
    private static final int MOST_ROWS_MOVED = 4;

    private Patch() {}

    /** Starts a patch that moves nothing, and returns where. */
    public static int open(Image changes, int number, int length) {
        int at = changes.extend(2);
        changes.words[at] = Changes.patch(number, length);
        changes.words[at + 1] = 0;
        return at;
    }

    /** Ends a patch. One that changes nothing is taken back. */
    public static void close(Image changes, int opened) {
        if (changes.length == opened + 2) {
            changes.length = opened;
        } else {
            int at = changes.extend(1);
            changes.words[at] = 0;
        }
    }

    /**
     * Adds a run for each stretch in which two rows of words differ.
     *
     * @param place where the rows begin in the new record
     */
    public static void addDifferences(
            Image changes, int place, long[] now, int from, long[] old, int oldFrom, int count) {
        for (int at = 0; at < count; ) {
            int same = Arrays.mismatch(now, from + at, from + count, old, oldFrom + at, oldFrom + count);
            if (same < 0) {
                return;
            }
            int first = at + same;
            at = first + 1;
            while (at < count && now[from + at] != old[oldFrom + at]) {
                at++;
            }
            addRun(changes, place + first, now, from + first, at - first);
        }
    }

    /** Replaces the last entry, which has a whole record, with a patch to that record in an arena, if that is shorter. */
    public static void shorten(Image changes, int entry, Arena arena) {
        long[] now = changes.words;
        int number = Changes.number(now[entry]);
        int length = Changes.length(now[entry]);
        Type type = arena.type(number);
        int start = arena.start(number);
        int old = arena.length(number);
        if (!type.hasTail() || !Tail.areAlike(arena.tail(number), type.tailOf(now, entry + 1))) {
            return;
        }
        int cells = type.fixedWords + 1;
        int common = Math.min(length, old);
        int gap = cells + commonWords(now, entry + 1 + cells, arena.words, start + cells, common - cells);
        gap -= (gap - cells) % type.columns();
        int shift = bestShift(now, entry + 1 + gap, length - gap, arena.words, start + gap, old - gap, type.columns());
        int moved = gap + Math.max(0, shift);
        int movedEnd = Math.min(length, old + shift);

        int opened = open(changes, number, length);
        changes.words[opened + 1] = (long) gap << 32 | Integer.toUnsignedLong(shift);
        addDifferences(changes, 0, now, entry + 1, arena.words, start, cells);
        addRun(changes, gap, now, entry + 1 + gap, moved - gap);
        addDifferences(changes, moved, now, entry + 1 + moved, arena.words, start + moved - shift, movedEnd - moved);
        addRun(changes, movedEnd, now, entry + 1 + movedEnd, length - movedEnd);
        int last = changes.extend(1);
        changes.words[last] = 0;
        int words = changes.length - opened;
        if (words <= length) {
            System.arraycopy(changes.words, opened, changes.words, entry, words);
        }
        changes.length = words <= length ? entry + words : opened;
    }

    /** Makes the changes of one patch, and returns the word after it. */
    static int apply(long[] patch, int entry, Arena arena, ReferenceCounts counts) {
        int number = Changes.number(patch[entry]);
        int length = Changes.length(patch[entry]);
        Type type = arena.type(number);
        long tail = arena.tail(number);
        for (int run = entry + 2; patch[run] != 0; run += 1 + (int) patch[run]) {
            int place = (int) (patch[run] >>> 32);
            counts.link(type, tail, patch, run + 1 - place, place, place + (int) patch[run]);
        }
        int old = arena.length(number);
        int start = arena.resize(number, length);
        int gap = (int) (patch[entry + 1] >>> 32);
        int shift = (int) patch[entry + 1];
        int moved = gap + Math.max(0, shift);
        int movedEnd = Math.min(length, old + shift);
        if (shift != 0 || length != old) {
            drop(arena, counts, number, tail, gap, moved - shift);
            drop(arena, counts, number, tail, movedEnd - shift, old);
            System.arraycopy(arena.words, start + moved - shift, arena.words, start + moved, movedEnd - moved);
            Arrays.fill(arena.words, start + gap, start + moved, 0);
            Arrays.fill(arena.words, start + movedEnd, start + length, 0);
        }
        int run = entry + 2;
        for (; patch[run] != 0; run += 1 + (int) patch[run]) {
            int place = (int) (patch[run] >>> 32);
            int count = (int) patch[run];
            drop(arena, counts, number, tail, place, place + count);
            System.arraycopy(patch, run + 1, arena.words, start + place, count);
            arena.sum += Arena.hash(number, patch, run + 1, run + 1 + count);
        }
        return run + 1;
    }

    /** Takes some of a record's words out of the sum and the counts. */
    static void drop(Arena arena, ReferenceCounts counts, int number, long tail, int from, int to) {
        int start = arena.start(number);
        arena.sum -= Arena.hash(number, arena.words, start + from, start + to);
        counts.unlink(arena.type(number), tail, arena.words, start, from, to);
    }

    private static void addRun(Image changes, int place, long[] words, int from, int count) {
        if (count > 0) {
            int at = changes.extend(1 + count);
            changes.words[at] = (long) place << 32 | count;
            System.arraycopy(words, from, changes.words, at + 1, count);
        }
    }

    /** How far the old words have moved, of two rows that differ in their first row: the guess that leaves the longest stretch alike. */
    private static int bestShift(long[] now, int from, int count, long[] old, int oldFrom, int oldCount, int columns) {
        int best = 0;
        int longest = commonWords(now, from + columns, old, oldFrom + columns, Math.min(count, oldCount) - columns);
        for (int guess = 0; guess <= 2 * MOST_ROWS_MOVED && 2 * longest < Math.min(count, oldCount); guess++) {
            int rows = guess % 2 == 0 ? guess / 2 : -(guess + 1) / 2;
            int shift = guess == 0 ? count - oldCount : rows * columns;
            int added = Math.max(0, shift);
            int cut = Math.max(0, -shift);
            int alike = commonWords(now, from + added, old, oldFrom + cut, Math.min(count - added, oldCount - cut));
            best = alike > longest ? shift : best;
            longest = Math.max(longest, alike);
        }
        return best;
    }

    private static int commonWords(long[] one, int from, long[] other, int otherFrom, int most) {
        int first = most <= 0 ? 0 : Arrays.mismatch(one, from, from + most, other, otherFrom, otherFrom + most);
        return first < 0 ? most : first;
    }
}
