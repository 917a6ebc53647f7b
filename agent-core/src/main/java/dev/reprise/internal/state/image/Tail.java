package dev.reprise.internal.state.image;

/**
 * The word that heads the part of a record whose length varies. The rows follow it. A column holds primitives of one kind, or
 * with the kind {@link Kind#SHAPE} references.
 *
 * <pre>| hashed: bit 49 | unordered: bit 48 | the second column's kind: 8 bits | the first's: 8 bits | rows: 32 bits |</pre>
 */
public final class Tail {
    /** Set where the order of the rows rests on hashes that another process need not share. */
    public static final long UNORDERED = 1L << 48;

    /** Set where it rests on hashes at all. */
    public static final long HASHED = 1L << 49;

    private static final Kind[] KINDS = Kind.values();
    private static final int SHAPE = Kind.SHAPE.ordinal();

    private Tail() {}

    public static long of(int rows, Kind first) {
        return of(rows, first, first);
    }

    public static long of(int rows, Kind first, Kind second) {
        return rows | (long) first.ordinal() << 32 | (long) second.ordinal() << 40;
    }

    public static int rows(long tail) {
        return (int) tail;
    }

    public static Kind kind(long tail, int column) {
        return KINDS[ordinal(tail, column)];
    }

    public static boolean holdsReferences(long tail, int column) {
        return ordinal(tail, column) == SHAPE;
    }

    /** Whether two tails have the same kinds of columns. */
    public static boolean areAlike(long one, long other) {
        return (short) ((one ^ other) >>> 32) == 0;
    }

    public static boolean isUnordered(long tail) {
        return (tail & UNORDERED) != 0;
    }

    public static boolean isHashed(long tail) {
        return (tail & HASHED) != 0;
    }

    static boolean isValid(long tail) {
        return rows(tail) >= 0
                && ordinal(tail, 0) < KINDS.length
                && ordinal(tail, 1) < KINDS.length
                && tail >>> 50 == 0;
    }

    private static int ordinal(long tail, int column) {
        return (int) (tail >>> (32 + 8 * column)) & 0xff;
    }
}
