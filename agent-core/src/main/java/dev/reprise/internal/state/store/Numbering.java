package dev.reprise.internal.state.store;

import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Tail;
import dev.reprise.internal.state.image.Type;
import java.util.Arrays;

/** Puts an arena's records in the order of a whole image, which is breadth first from the root and then from the annex. */
final class Numbering {
    /** For each record of the image, its number in the arena. */
    int[] numbers;

    /** The inverse, from 1. */
    private int[] places;

    private final Arena arena;
    private int count;

    Numbering(Arena arena) {
        this.arena = arena;
        numbers = new int[arena.numbers()];
        places = new int[numbers.length];
    }

    /**
     * False unless the roots lead to every record, and to nothing else.
     *
     * @param annex its number, or 0
     * @param asWalked whether the numbers are those of a walk still, which may have had an order of its own
     */
    boolean order(int annex, boolean asWalked) {
        if (numbers.length < arena.numbers()) {
            numbers = new int[arena.numbers()];
            places = new int[numbers.length];
        }
        Arrays.fill(places, 0);
        count = 0;
        boolean sound = add(1);
        for (int number = 2; asWalked && number <= arena.count; number++) {
            sound &= add(number);
        }
        for (int record = 0; sound && (record < count || (annex != 0 && places[annex] == 0)); record++) {
            sound = (record < count || add(annex)) && addReferencesOf(numbers[record]);
        }
        return sound && count == arena.count;
    }

    /** Adds the records to an image, in the order that was found last. */
    void write(Image into) {
        for (int record = 0; record < count; record++) {
            int number = numbers[record];
            Type type = arena.type(number);
            long tail = arena.tail(number);
            int length = type.length(tail);
            int start = into.extend(length);
            System.arraycopy(arena.words, arena.start(number), into.words, start, length);
            for (int word = type.nextReference(tail, 0); word < length; word = type.nextReference(tail, word + 1)) {
                into.words[start + word] = places[(int) into.words[start + word]];
            }
            into.unordered |= Tail.isUnordered(tail);
        }
    }

    private boolean addReferencesOf(int number) {
        Type type = arena.type(number);
        long tail = arena.tail(number);
        int length = type.length(tail);
        boolean sound = true;
        for (int word = type.nextReference(tail, 0); word < length; word = type.nextReference(tail, word + 1)) {
            int target = (int) arena.words[arena.start(number) + word];
            sound &= target == 0 || add(target);
        }
        return sound;
    }

    private boolean add(int number) {
        if (arena.has(number) && places[number] == 0) {
            numbers[count] = number;
            places[number] = ++count;
        }
        return arena.has(number);
    }
}
