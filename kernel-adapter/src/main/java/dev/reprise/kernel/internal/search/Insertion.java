package dev.reprise.kernel.internal.search;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds an order one piece at a time. Each piece in the list knows how far it can move either way, so one look tells
 * whether another fits beside it, and a table of many thousands takes a moment.
 */
public final class Insertion {
    private static final long FAR = Long.MAX_VALUE / 4;

    private final Piece head = new Piece(-1, 0, 0, FAR, 0, 0);
    private final Piece tail = new Piece(-1, 0, 0, FAR, 0, 0);
    private int size;

    /** Where in its window a piece is put. */
    public enum Style {
        /** A first replica as early as fits, and a second as late. */
        APART,
        /** Every piece as early as fits, which packs tighter. */
        EARLY,
        /** Every piece where it leaves the most room. */
        ROOMY
    }

    private Insertion() {
        head.after = tail;
        tail.before = head;
        tail.latest = FAR;
        tail.allowed = FAR;
    }

    /**
     * An order in which all deadlines and reserves can be met, or null if this greedy search finds none.
     *
     * @param tasks each task's pieces in order of time; the tasks are inserted in the order given
     */
    public static Piece @Nullable [] order(List<List<Piece>> tasks, Style style) {
        Insertion list = new Insertion();
        for (List<Piece> pieces : tasks) {
            Piece cursor = list.head;
            for (Piece piece : pieces) {
                if (!list.insert(piece, cursor, style)) {
                    return null;
                }
                cursor = piece;
            }
        }
        return Stream.iterate(list.head.after, piece -> piece.after)
                .limit(list.size)
                .toArray(Piece[]::new);
    }

    private boolean insert(Piece piece, Piece cursor, Style style) {
        boolean late = style == Style.APART && piece.weight > 0;
        Piece best = null;
        long mostRoom = -1;
        for (Piece before = cursor;
                !before.equals(tail) && before.earliest + before.length + piece.length <= piece.deadline;
                before = before.after) {
            long room = room(piece, before);
            if (room > mostRoom || (room >= 0 && late)) {
                best = before;
                mostRoom = room;
                if (style != Style.ROOMY && !late) {
                    break;
                }
            }
        }
        if (best == null) {
            return false;
        }
        link(piece, best);
        return true;
    }

    /** By how much a piece would fit after this one; negative if it would not. */
    private static long room(Piece piece, Piece before) {
        long earliest = Math.max(piece.release, before.earliest + before.length);
        long latest = Math.min(piece.deadline, before.after.latest) - piece.length;
        long needed = Math.max(earliest + piece.reserve, before.needed + before.length);
        return Math.min(latest - needed, before.after.allowed - piece.length - earliest);
    }

    private void link(Piece piece, Piece before) {
        piece.before = before;
        piece.after = before.after;
        before.after.before = piece;
        before.after = piece;
        size++;
        boolean changed = true;
        for (Piece next = piece; changed && !next.equals(tail); next = next.after) {
            long earliest = Math.max(next.release, next.before.earliest + next.before.length);
            long needed = Math.max(earliest + next.reserve, next.before.needed + next.before.length);
            changed = next.equals(piece) || earliest != next.earliest || needed != next.needed;
            next.earliest = earliest;
            next.needed = needed;
        }
        changed = true;
        for (Piece next = piece; changed && !next.equals(head); next = next.before) {
            long latest = Math.min(next.deadline, next.after.latest) - next.length;
            long allowed = Math.min(latest - next.reserve, next.after.allowed - next.length);
            changed = next.equals(piece) || latest != next.latest || allowed != next.allowed;
            next.latest = latest;
            next.allowed = allowed;
        }
    }
}
