package dev.reprise.injection;

/**
 * Stands in for the hardware in one trial. It is never rewritten, so no fault touches it. One of the campaign's
 * threads makes all the calls to one plant, while others run other plants. It must depend on nothing but its seed, so that a
 * trial can be run again. Whatever it throws ends the campaign, as the cause of what {@link Campaign#run} throws.
 *
 * @param <L> the law
 */
public interface Plant<L> {
    /** Advances by one period, and writes the law's inputs: within their ranges, unless the fault has upset the plant. */
    void sense(L law);

    /** Takes the delivered outputs. */
    default void actuate(L law) {}

    /** Takes the fail-safe. The law holds the last verified outputs. */
    default void failSafe(L law) {}
}
