package dev.reprise.injection;

/**
 * Stands in for the hardware in one trial. It is never rewritten, so no fault touches it. It is called on one of the
 * campaign's threads, and must depend on nothing but its seed, so that a trial can be run again.
 *
 * @param <L> the law
 */
public interface Plant<L> {
    /** Advances by one period, and writes the law's inputs. */
    void sense(L law);

    /** Takes the delivered outputs. */
    default void actuate(L law) {}

    /** Takes the fail-safe. The law holds the last verified outputs. */
    default void failSafe(L law) {}
}
