package dev.reprise.internal.state.store;

import static java.util.Objects.requireNonNull;

import dev.reprise.internal.state.image.Changes;
import dev.reprise.internal.state.image.Constant;
import dev.reprise.internal.state.image.Dictionary;
import dev.reprise.internal.state.image.Image;
import dev.reprise.internal.state.image.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * One copy of a verified state. It takes a result in either form: a whole image, whose records keep their places as numbers, or {@link Changes}. One thread at a
 * time.
 *
 * <p>All its arrays may be damaged in memory. Whatever that makes a method throw, the store just has no state from then on.
 */
public final class StateStore {
    /** Others only read it. */
    public final Arena arena;

    private final Dictionary dictionary;
    private final int head;
    private final List<Constant> constants = new ArrayList<>(4);
    private final ReferenceCounts counts;
    private final Numbering numbering;
    private long seal;
    private boolean filled;
    private boolean asWalked;
    private int annex;
    private int nextCompared;

    /** @param head the words of the plain outputs */
    public StateStore(Dictionary dictionary, int head, int wordsRoom, int recordsRoom) {
        this.dictionary = dictionary;
        this.head = head;
        arena = new Arena(head, wordsRoom, recordsRoom);
        counts = new ReferenceCounts(arena, constants);
        numbering = new Numbering(arena);
    }

    /**
     * The whole image that some results lead to, in another process.
     *
     * @param first a whole image, or an {@link #export}
     * @throws IllegalArgumentException if they are malformed
     */
    public static Image imageOf(Dictionary dictionary, int head, long[] first, List<long[]> later) {
        StateStore store = new StateStore(dictionary, head, first.length, first.length / 4);
        Image image = Image.of(dictionary, head, first);
        boolean read = first.length > head && (Changes.areIn(image) ? store.takeExport(image) : store.apply(image));
        for (long[] words : later) {
            read = read && store.applyChanges(Image.of(dictionary, head, words));
        }
        Image whole = new Image(dictionary, head, first.length);
        if (!read || !store.isSound()) {
            throw new IllegalArgumentException("an image is malformed, or has a type that is not defined");
        }
        store.writeTo(whole);
        return Image.restored(dictionary, head, whole.toArray());
    }

    /** Whether it has the state that the result with this seal left. */
    public boolean has(long resultSeal) {
        return filled && seal == resultSeal;
    }

    /** That of the last result. */
    public long seal() {
        return seal;
    }

    /** The constants that the state refers to. */
    public List<Constant> constants() {
        return constants;
    }

    public int referencesTo(int number) {
        return counts.of(number);
    }

    /** Keeps a {@link Checksum} from now on. */
    public void keepChecksum() {
        counts.checksum = new Checksum(arena.numbers());
        recount();
    }

    public long checksum() {
        return requireNonNull(counts.checksum).value;
    }

    /** Makes the counts and the checksum anew from the records, which must be sound. */
    public void recount() {
        counts.clear();
        for (int number = arena.nextInUse(1); number > 0; number = arena.nextInUse(number + 1)) {
            counts.link(
                    arena.type(number), arena.tail(number), arena.words, arena.start(number), 0, arena.length(number));
            written(number);
        }
        counts.hold(1);
        counts.hold(annex);
    }

    /** Goes on to the state that a result leads to. The result must be sound. False if it is changes to another state; the store then has none. */
    public boolean apply(Image result) {
        filled = Changes.areIn(result) ? has(Changes.before(result)) && applyChanges(result) : takeWhole(result);
        seal = result.sealed;
        return filled;
    }

    /** It has no state until it is given a whole one. */
    public void empty() {
        filled = false;
    }

    /** Takes another's records under the same numbers, but none of its notes about them. */
    public void copyFrom(StateStore other) {
        clear(other.arena.words);
        try {
            Arena from = other.arena;
            for (int number = from.nextInUse(1); number > 0; number = from.nextInUse(number + 1)) {
                // A damaged length must not use up the heap.
                Objects.checkFromIndexSize(from.start(number), from.length(number), from.words.length);
                add(number, from.words, from.start(number), other.constants);
            }
            holdRoots(other.annex);
            asWalked = other.asWalked;
            seal = other.seal;
            filled = other.filled && arena.sum == from.sum;
        } catch (RuntimeException e) {
            filled = false;
        }
    }

    /** Whether every record is there, as it was written. */
    public boolean isSound() {
        try {
            return filled && arena.isIntact() && numbering.order(annex, asWalked);
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** Whether two that are sound have the same records. */
    public boolean sameAs(StateStore other) {
        return seal == other.seal && arena.sum == other.arena.sum;
    }

    /** Compares one more record with another store's of the same state, so that damage does not lie for long in a copy that nothing reads. */
    public boolean agreesWith(StateStore other) {
        nextCompared = arena.nextInUse(nextCompared + 1);
        try {
            int start = nextCompared == 0 ? 0 : arena.start(nextCompared);
            int there = nextCompared == 0 ? 0 : other.arena.start(nextCompared);
            int length = nextCompared == 0 ? head : arena.length(nextCompared);
            return filled
                    && sameAs(other)
                    && Arrays.equals(arena.words, start, start + length, other.arena.words, there, there + length);
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** Writes the state as a walk would, and seals that. The store must be sound. */
    public void writeTo(Image into) {
        into.clear();
        System.arraycopy(arena.words, 0, into.words, 0, head);
        numbering.order(annex, asWalked);
        numbering.write(into);
        for (int i = 0; i < constants.size(); i++) {
            into.refersTo(constants.get(i));
        }
        into.applySeal();
    }

    public int records() {
        return arena.count;
    }

    /** The number of one record of the image that was written last. */
    public int numberOf(int record) {
        return numbering.numbers[record];
    }

    /** Writes every record with its number, so that later changes can follow, and seals that. The store must be sound. */
    public void export(Image into) {
        Changes.open(into, seal);
        System.arraycopy(arena.words, 0, into.words, 0, head);
        for (int number = arena.nextInUse(1); number > 0; number = arena.nextInUse(number + 1)) {
            int length = arena.length(number);
            int at = into.extend(1 + length);
            into.words[at] = Changes.entry(number, length);
            System.arraycopy(arena.words, arena.start(number), into.words, at + 1, length);
        }
        Changes.endEntries(into);
        into.applySeal();
    }

    private boolean takeExport(Image export) {
        filled = applyChanges(export);
        holdRoots(findAnnex());
        return filled;
    }

    private boolean takeWhole(Image image) {
        clear(image.words);
        try {
            for (int at = head, number = 1; at < image.length; at += arena.length(number++)) {
                add(number, image.words, at, image.constants());
            }
            holdRoots(findAnnex());
            asWalked = true;
            return true;
        } catch (RuntimeException e) {
            return false;
        }
    }

    private boolean applyChanges(Image changes) {
        long[] words = changes.words;
        asWalked = false;
        try {
            arena.setHead(words);
            for (int at = Changes.firstEntry(changes), end = Changes.endOfEntries(changes); at < end; ) {
                int number = Changes.number(words[at]);
                int next = at + 1 + Changes.length(words[at]);
                counts.nextEntry();
                if (!arena.has(number)) {
                    add(number, words, at + 1, changes.constants());
                } else {
                    next = Changes.isPatch(words[at])
                            ? Patch.apply(words, at, arena, counts)
                            : replace(number, words, at + 1);
                    written(number);
                }
                at = next;
            }
            counts.collect();
            return true;
        } catch (RuntimeException e) {
            return false;
        }
    }

    private void clear(long[] newHead) {
        filled = false;
        arena.clear();
        arena.setHead(newHead);
        counts.clear();
        constants.clear();
    }

    private void add(int number, long[] words, int start, List<Constant> known) {
        Type type = requireNonNull(dictionary.type(words[start]));
        long tail = type.tailOf(words, start);
        int length = type.length(tail);
        arena.add(number, type, words, start, length);
        counts.link(type, tail, words, start, 0, length);
        written(number);
        Constant constant = type.id == Type.CONSTANT.id ? Constant.among(known, words[start + 1]) : null;
        if (constant != null) {
            constants.add(constant);
        }
    }

    /** Gives a record other words, and returns the word after those. */
    private int replace(int number, long[] words, int from) {
        Type type = arena.type(number);
        if (!type.hasTail()) {
            replaceFields(number, type, words, from);
            return from + type.fixedWords;
        }
        long tail = type.tailOf(words, from);
        int length = type.length(tail);
        counts.link(type, tail, words, from, 0, length);
        Patch.drop(arena, counts, number, arena.tail(number), 0, arena.length(number));
        int start = arena.resize(number, length);
        System.arraycopy(words, from, arena.words, start, length);
        arena.sum += Arena.hash(number, words, from, from + length);
        return from + length;
    }

    private void replaceFields(int number, Type type, long[] words, int from) {
        long[] held = arena.words;
        int start = arena.start(number);
        long change = 0;
        for (int word = 0; word < type.fixedWords; word++) {
            long old = held[start + word];
            long now = words[from + word];
            if (old != now) {
                held[start + word] = now;
                change += Arena.hash(number, now) - Arena.hash(number, old);
                if (word >= type.firstReference) {
                    counts.link((int) now, Checksum.weight(type, word));
                    counts.unlink((int) old, Checksum.weight(type, word));
                }
            }
        }
        arena.sum += change;
    }

    private void written(int number) {
        if (counts.checksum != null) {
            counts.checksum.written(arena, number);
        }
    }

    /** Nothing refers to it. */
    private int findAnnex() {
        int number = arena.nextInUse(2);
        while (number > 0 && counts.of(number) > 0) {
            number = arena.nextInUse(number + 1);
        }
        return number;
    }

    private void holdRoots(int second) {
        annex = second;
        counts.hold(1);
        counts.hold(annex);
    }
}
