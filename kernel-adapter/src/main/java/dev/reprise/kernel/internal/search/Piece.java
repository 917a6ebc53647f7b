package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * One slot of the table. Detection grows linearly with the gap between a job's replicas, so the objective is the sum of
 * each piece's start times its {@link #weight}.
 */
public final class Piece {
    static final long FAR = Long.MAX_VALUE / 4;

    public final int task;
    public final int job;
    public final int core;
    public final long release;
    public final long deadline;
    public final long length;

    /** Negative for a first replica that gains from being early, positive for a second, and otherwise 0. */
    public final double weight;

    /** 0 on its task's own core, and from 1 on that task's partners. */
    public int visit;

    /** How far it must be possible to push this piece back. Only the last piece of a protected job has one. */
    public long reserve;

    /** The other replica of its job, if they are placed apart. */
    public @Nullable Piece twin;

    public long start;

    /** The latest start with which neither it nor any later piece misses its deadline. */
    public long latest;

    // Its ties to other pieces, and from them.
    @Nullable
    Tie out;

    @Nullable
    Tie in;

    // While one core's order is improved: the starts that keep its ties, and the end that no delay may pass.
    long notBefore;
    long notAfter = FAR;
    long endBy;

    // While pieces are being inserted.
    Piece before = this;
    Piece after = this;
    long earliest;
    boolean queued;
    int savedIn;

    /** The least {@link #latest} that its own reserve and the earlier pieces' need. */
    long needed;

    /** The latest start that leaves its own reserve and the later pieces'. */
    long allowed;

    Piece(int task, int job, int core, long release, long deadline, long length, double weight) {
        this.task = task;
        this.job = job;
        this.core = core;
        this.release = release;
        this.deadline = deadline;
        this.length = length;
        this.weight = weight;
        notBefore = release;
        endBy = deadline;
    }

    /** An instant between two times that is on no core, but can be tied to pieces. */
    static Piece instant(long from, long until) {
        return new Piece(-1, 0, -1, from, until, 0, 0);
    }

    public long end() {
        return start + length;
    }

    /** The longest recovery that can start at its end. */
    public long slack() {
        return latest - start;
    }

    /** Whether it must stay before another piece of its core. */
    boolean precedes(Piece other) {
        for (Tie tie = other.in; tie != null && out != null; tie = tie.nextIn) {
            if (tie.from.equals(this) && tie.isOrder()) {
                return true;
            }
        }
        return other.equals(twin);
    }
}
