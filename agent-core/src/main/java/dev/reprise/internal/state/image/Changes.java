package dev.reprise.internal.state.image;

/**
 * The form of an {@link Image} that has only what a run changed in the verified state. An object keeps its record's number for as long as it stays in the
 * state, so two runs from one state that leave the same objects give the same words. The seal of those names the state that they lead to.
 *
 * <pre>
 * | plain outputs | a mark | the seal of the state before | where the entries end | entries | an image of the outputs that are objects |
 *
 * entry | a bit for a patch, the number: 31 bits, the new length: 32 bits | the whole record, or a patch to it |</pre>
 */
public final class Changes {
    /** Where a whole image has its root's type. */
    private static final long MARK = 0x6368616e67657321L;

    private static final int BEFORE = 1;
    private static final int END = 2;
    private static final int FIXED_WORDS = 3;

    private Changes() {}

    /** False for a whole image. */
    public static boolean areIn(Image image) {
        return image.length > image.head && image.words[image.head] == MARK;
    }

    /** Starts on an image, whose head is left to the caller. */
    public static void open(Image into, long before) {
        into.clear();
        int at = into.extend(FIXED_WORDS);
        into.words[at] = MARK;
        into.words[at + BEFORE] = before;
    }

    public static void endEntries(Image into) {
        into.words[into.head + END] = into.length;
    }

    public static long before(Image changes) {
        return changes.words[changes.head + BEFORE];
    }

    public static int firstEntry(Image changes) {
        return changes.head + FIXED_WORDS;
    }

    public static int endOfEntries(Image changes) {
        return (int) changes.words[changes.head + END];
    }

    /** The first word of an entry that has a whole record. */
    public static long entry(int number, int length) {
        return (long) number << 32 | length;
    }

    public static long patch(int number, int length) {
        return Long.MIN_VALUE | entry(number, length);
    }

    public static boolean isPatch(long entry) {
        return entry < 0;
    }

    public static int number(long entry) {
        return (int) (entry >>> 32) & Integer.MAX_VALUE;
    }

    public static int length(long entry) {
        return (int) entry;
    }
}
