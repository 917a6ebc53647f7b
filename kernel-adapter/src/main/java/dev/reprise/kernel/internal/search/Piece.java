package dev.reprise.kernel.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * One slot of the table. Detection grows linearly with the gap between a job's replicas, so the objective is the sum of
 * each piece's start times its {@link #weight}.
 */
public final class Piece {
    public final int task;
    public final int job;
    public final long release;
    public final long deadline;
    public final long length;

    /** Negative for a first replica that gains from being early, positive for a second, and otherwise 0. */
    public final double weight;

    /** How far it must be possible to push this piece back. Only the last piece of a protected job has one. */
    public long reserve;

    /** The other replica of its job, if they are placed apart. */
    public @Nullable Piece twin;

    public long start;

    /** The latest start with which neither it nor any later piece misses its deadline. */
    public long latest;

    // While pieces are being inserted.
    Piece before = this;
    Piece after = this;
    long earliest;

    /** The least {@link #latest} that its own reserve and the earlier pieces' need. */
    long needed;

    /** The latest start that leaves its own reserve and the later pieces'. */
    long allowed;

    public Piece(int task, int job, long release, long deadline, long length, double weight) {
        this.task = task;
        this.job = job;
        this.release = release;
        this.deadline = deadline;
        this.length = length;
        this.weight = weight;
    }

    /** The longest recovery that can start at its end. */
    public long slack() {
        return latest - start;
    }
}
