package dev.reprise.kernel.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An order of pieces on each core, the ties between them, and how far each piece can still move either way. These are all
 * limits on differences of times, so the bounds are exact: if a change succeeds, the earliest starts are a table. After a
 * change that fails, {@link #undo} it.
 */
final class Network {
    private final Piece[] heads;
    private final List<Saved> trail = new ArrayList<>();
    private final ArrayDeque<Piece> queue = new ArrayDeque<>();
    private int epoch = 1;
    private int folded;
    private long changes;

    private record Saved(
            Piece piece,
            long earliest,
            long needed,
            long latest,
            long allowed,
            Piece before,
            Piece after,
            @Nullable Tie out,
            @Nullable Tie in) {
        void restore() {
            piece.earliest = earliest;
            piece.needed = needed;
            piece.latest = latest;
            piece.allowed = allowed;
            piece.before = before;
            piece.after = after;
            piece.out = out;
            piece.in = in;
        }
    }

    Network(int cores) {
        heads = new Piece[cores];
        for (int core = 0; core < cores; core++) {
            heads[core] = admit(Piece.instant(0, Piece.FAR));
            heads[core].after = admit(Piece.instant(0, Piece.FAR));
            heads[core].after.before = heads[core];
        }
    }

    /** Gives a new piece the bounds of its own window. */
    static Piece admit(Piece piece) {
        piece.earliest = piece.release;
        piece.needed = piece.release + piece.reserve;
        piece.latest = piece.deadline - piece.length;
        piece.allowed = piece.latest - piece.reserve;
        return piece;
    }

    /** By how much a piece would fit after this one; negative if it would not. Ties may still forbid it. */
    static long room(Piece piece, Piece before) {
        long earliest = Math.max(piece.earliest, before.earliest + before.length);
        long needed = Math.max(Math.max(piece.needed, earliest + piece.reserve), before.needed + before.length);
        long latest = Math.min(piece.latest, before.after.latest - piece.length);
        return Math.min(latest - needed, Math.min(piece.allowed, before.after.allowed - piece.length) - earliest);
    }

    /** What stands before a core's first piece. What stands after its last is its own successor. */
    Piece head(int core) {
        return heads[core];
    }

    /** Puts a piece right after another. False if some limit can then not be kept. */
    boolean link(Piece piece, Piece before) {
        save(piece);
        save(before);
        save(before.after);
        piece.before = before;
        piece.after = before.after;
        before.after.before = piece;
        before.after = piece;
        if (!raise(before, piece, before.length, true) || !spreadForward(piece)) {
            return false;
        }
        lower(piece, piece.after, piece.length, true);
        spreadBack(piece);
        return true;
    }

    /** Adds a {@link Tie}. False if some limit can then not be kept. */
    boolean tie(Piece from, Piece to, long lag, boolean pushes) {
        save(from);
        save(to);
        Tie tie = new Tie(from, to, lag, pushes);
        from.out = tie;
        to.in = tie;
        long earliest = to.earliest;
        long needed = to.needed;
        // An instant may have a tie to every job of a task, so it is visited only if it has moved.
        if (!raise(from, to, lag, pushes) || ((to.earliest > earliest || to.needed > needed) && !spreadForward(to))) {
            return false;
        }
        if (lower(from, to, lag, pushes)) {
            spreadBack(from);
        }
        return true;
    }

    /** A state to go back to, until the next {@link #fold}. Mark 0 is the last {@link #commit}, and outlasts that. */
    int mark() {
        return trail.size();
    }

    void undo(int mark) {
        queue.forEach(piece -> piece.queued = false);
        queue.clear();
        while (trail.size() > mark) {
            trail.remove(trail.size() - 1).restore();
        }
        if (mark == 0) {
            commit();
        }
    }

    /** Forgets the states since the last commit, so that each piece is remembered once however often it has moved. */
    void fold() {
        for (int i = folded; i < trail.size(); i++) {
            Saved saved = trail.get(i);
            if (saved.piece.savedIn != epoch) {
                saved.piece.savedIn = epoch;
                trail.set(folded++, saved);
            }
        }
        trail.subList(folded, trail.size()).clear();
    }

    void commit() {
        trail.clear();
        folded = 0;
        epoch++;
    }

    /** How many times a piece has changed, as a measure of work. */
    long changes() {
        return changes;
    }

    /** Each core's pieces in order, at their earliest starts. */
    Piece[][] byCore() {
        return Arrays.stream(heads)
                .map(head -> Stream.iterate(head.after, piece -> piece.task >= 0, piece -> piece.after)
                        .toArray(Piece[]::new))
                .toArray(Piece[][]::new);
    }

    /** If the origin's own delay comes round to it, the limits contradict each other. */
    private boolean spreadForward(Piece origin) {
        long earliest = origin.earliest;
        for (enqueue(origin); !queue.isEmpty(); ) {
            Piece piece = dequeue();
            boolean kept = piece.after.equals(piece) || raise(piece, piece.after, piece.length, true);
            for (Tie tie = piece.out; kept && tie != null; tie = tie.nextOut) {
                kept = raise(piece, tie.to, tie.lag, tie.pushes);
            }
            if (!kept || origin.earliest > earliest) {
                return false;
            }
        }
        return true;
    }

    private void spreadBack(Piece origin) {
        for (enqueue(origin); !queue.isEmpty(); ) {
            Piece piece = dequeue();
            if (!piece.before.equals(piece)) {
                lower(piece.before, piece, piece.before.length, true);
            }
            for (Tie tie = piece.in; tie != null; tie = tie.nextIn) {
                lower(tie.from, piece, tie.lag, tie.pushes);
            }
        }
    }

    /** False if the later piece no longer fits. */
    private boolean raise(Piece from, Piece to, long lag, boolean pushes) {
        long earliest = Math.max(to.earliest, from.earliest + lag);
        long needed = Math.max(Math.max(to.needed, earliest + to.reserve), pushes ? from.needed + lag : 0);
        if (earliest > to.earliest || needed > to.needed) {
            save(to);
            to.earliest = earliest;
            to.needed = needed;
            enqueue(to);
        }
        return earliest <= to.allowed && needed <= to.latest;
    }

    /** Whether the earlier piece has changed. */
    private boolean lower(Piece from, Piece to, long lag, boolean pushes) {
        long latest = pushes ? Math.min(from.latest, to.latest - lag) : from.latest;
        long allowed = Math.min(from.allowed, Math.min(latest - from.reserve, to.allowed - lag));
        if (latest == from.latest && allowed == from.allowed) {
            return false;
        }
        save(from);
        from.latest = latest;
        from.allowed = allowed;
        enqueue(from);
        return true;
    }

    private void enqueue(Piece piece) {
        if (!piece.queued) {
            piece.queued = true;
            queue.add(piece);
        }
    }

    private Piece dequeue() {
        Piece piece = queue.remove();
        piece.queued = false;
        return piece;
    }

    private void save(Piece piece) {
        changes++;
        trail.add(new Saved(
                piece,
                piece.earliest,
                piece.needed,
                piece.latest,
                piece.allowed,
                piece.before,
                piece.after,
                piece.out,
                piece.in));
    }
}
