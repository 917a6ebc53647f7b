package dev.reprise;

/**
 * The way out for state that the agent cannot map, such as an object behind a native handle. Mark the field {@code transient}, or name it
 * {@linkplain Task.Builder#scratch scratch}, and
 * implement this on the class that holds it. That class's other fields are mapped as usual.
 *
 * <p>Called on the task's thread, {@code save} in every job, and {@code load} too if the task is
 * cross-core. So neither should allocate.
 */
public interface SavedState {
    /** How many words {@link #save} needs. It must not change. */
    int savedWords();

    /** Writes the state into {@code words}, which arrives filled with zeros. */
    void save(long[] words);

    /** Puts back exactly the state that {@link #save} wrote. */
    void load(long[] words);
}
