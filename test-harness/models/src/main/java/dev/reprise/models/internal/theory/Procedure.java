package dev.reprise.models.internal.theory;

/** What follows the retries. */
public enum Procedure {
    /** Back to the last checkpoint. */
    ONE_ROLLBACK(1, 0),
    /** The same, up to twice. */
    TWO_ROLLBACKS(2, 0),
    /** The last checkpoint, then the one before it. */
    EARLIER_CHECKPOINT(1, 1);

    public final int toLast;
    public final int toEarlier;

    Procedure(int toLast, int toEarlier) {
        this.toLast = toLast;
        this.toEarlier = toEarlier;
    }
}
