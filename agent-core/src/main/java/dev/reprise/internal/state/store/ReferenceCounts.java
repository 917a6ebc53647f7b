package dev.reprise.internal.state.store;

import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Counts the references to each record, and removes the records that a job has let go of. Those in a cycle are found by trial deletion, as in Bacon and Rajan's
 * "Concurrent Cycle Collection in Reference Counted Systems": among what a lost reference led to, a record is alive only if something outside leads to it.
 */
final class ReferenceCounts {
    private static final int ROOT = 1;
    private static final int ALIVE = -1;

    @Nullable
    Checksum checksum;

    private final Arena arena;

    private final List<Constant> constants;
    private final IntArrayList unreferenced;
    private final IntArrayList suspects;
    private final IntArrayList alive;
    private int[] counts;

    /** For each record, the last entry that gave it a reference. One that only moves within its holder is not lost. */
    private int[] linkedBy;

    private int entry;

    /** For each suspect, one more than its references from the others; or {@link #ALIVE}. For any other record 0. */
    private int[] inner;

    /** @param constants those of the records, from which it takes that of each record that it removes */
    ReferenceCounts(Arena arena, List<Constant> constants) {
        this.arena = arena;
        this.constants = constants;
        counts = new int[arena.numbers()];
        linkedBy = new int[counts.length];
        inner = new int[counts.length];
        unreferenced = new IntArrayList(counts.length, -1);
        suspects = new IntArrayList(counts.length, -1);
        alive = new IntArrayList(counts.length, -1);
    }

    int of(int number) {
        return number < counts.length ? counts[number] : 0;
    }

    void clear() {
        Arrays.fill(counts, 0);
        Arrays.fill(inner, 0);
        unreferenced.clear();
        suspects.clear();
        alive.clear();
        if (checksum != null) {
            checksum.clear();
        }
    }

    /** Starts on another record's references. */
    void nextEntry() {
        entry++;
    }

    /** Keeps a root, which nothing need refer to. */
    void hold(int number) {
        link(number, 1);
    }

    /** Counts the references in some words of a record, which would begin at {@code start}. */
    void link(Type type, long tail, long[] words, int start, int from, int to) {
        for (int word = type.nextReference(tail, from); word < to; word = type.nextReference(tail, word + 1)) {
            link((int) words[start + word], Checksum.weight(type, word));
        }
    }

    /** The inverse. */
    void unlink(Type type, long tail, long[] words, int start, int from, int to) {
        for (int word = type.nextReference(tail, from); word < to; word = type.nextReference(tail, word + 1)) {
            unlink((int) words[start + word], Checksum.weight(type, word));
        }
    }

    void link(int number, long weight) {
        if (number == 0) {
            return;
        }
        if (number >= counts.length) {
            counts = Arrays.copyOf(counts, 2 * number);
            linkedBy = Arrays.copyOf(linkedBy, counts.length);
            inner = Arrays.copyOf(inner, counts.length);
        }
        counts[number]++;
        linkedBy[number] = entry;
        if (checksum != null) {
            checksum.refer(number, weight);
        }
    }

    void unlink(int number, long weight) {
        if (number == 0) {
            return;
        }
        if (--counts[number] == 0) {
            unreferenced.addInt(number);
        } else if (linkedBy[number] != entry && mayBeInCycle(number)) {
            suspect(number);
        }
        if (checksum != null) {
            checksum.refer(number, -weight);
        }
    }

    /** Removes what the roots no longer lead to. */
    void collect() {
        nextEntry();
        while (!unreferenced.isEmpty()) {
            int number = unreferenced.popInt();
            if (arena.has(number) && counts[number] == 0) {
                remove(number);
            } else if (arena.has(number) && mayBeInCycle(number)) {
                suspect(number);
            }
        }
        if (!suspects.isEmpty()) {
            collectCycles();
        }
    }

    private void collectCycles() {
        for (int i = 0; i < suspects.size(); i++) {
            follow(suspects.getInt(i), false);
        }
        for (int i = 0; i < suspects.size(); i++) {
            int number = suspects.getInt(i);
            if (inner[number] != ALIVE && counts[number] >= inner[number]) {
                inner[number] = ALIVE;
                follow(number, true);
                while (!alive.isEmpty()) {
                    follow(alive.popInt(), true);
                }
            }
        }
        for (int i = 0; i < suspects.size(); i++) {
            if (inner[suspects.getInt(i)] != ALIVE && arena.has(suspects.getInt(i))) {
                remove(suspects.getInt(i));
            }
        }
        while (!suspects.isEmpty()) {
            inner[suspects.popInt()] = 0;
        }
        // Those that refer to nothing were no suspects.
        collect();
    }

    /** Makes suspects of the records that one refers to, or clears them of suspicion. */
    private void follow(int number, boolean isAlive) {
        if (!arena.has(number)) {
            return;
        }
        Type type = arena.type(number);
        long tail = arena.tail(number);
        int length = type.length(tail);
        for (int word = type.nextReference(tail, 0); word < length; word = type.nextReference(tail, word + 1)) {
            int target = (int) arena.words[arena.start(number) + word];
            if (isAlive && inner[target] > 0) {
                inner[target] = ALIVE;
                alive.addInt(target);
            } else if (!isAlive && target != 0 && mayBeInCycle(target)) {
                suspect(target);
                inner[target]++;
            }
        }
    }

    private boolean mayBeInCycle(int number) {
        // A later entry may yet give a tail references.
        Type type = arena.type(number);
        return number != ROOT && !type.isValue() && (type.hasTail() || type.firstReference < type.fixedWords);
    }

    private void suspect(int number) {
        if (inner[number] == 0) {
            inner[number] = 1;
            suspects.addInt(number);
        }
    }

    private void remove(int number) {
        Type type = arena.type(number);
        long tail = arena.tail(number);
        unlink(type, tail, arena.words, arena.start(number), 0, type.length(tail));
        if (type.id == Type.CONSTANT.id) {
            constants.remove(Constant.among(constants, arena.words[arena.start(number) + 1]));
        }
        arena.remove(number);
    }
}
