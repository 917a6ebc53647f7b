package dev.reprise;

/**
 * A private copy of a task's last verified outputs. It never holds parts of two jobs. Any thread may have one; each copy
 * belongs to one thread at a time. Only Reprise implements it.
 *
 * <p>It is for code outside the agent, such as a display, and for closing a loop between tasks. It keeps the last outputs through any
 * fail-safe or reset, so check {@link #job} and {@link #ageNanos}. Between tasks, {@link Task.Builder#inputFrom} makes those checks, and
 * journals which job fed which.
 *
 * @param <L> the law
 */
public interface Outputs<L> {
    /**
     * Takes the latest outputs, without delaying the task. Objects of the last copy are written over where they can be, so only one
     * that cannot, such as a record, is allocated. Returns whether they are of a newer job.
     */
    boolean refresh();

    /** An instance of the law whose {@link Output} fields hold the copy. Its other fields mean nothing. */
    L law();

    /** The job that gave these outputs, or -1 if none has been delivered and they are the law's initial ones. */
    long job();

    /** The time since that job started, or since the agent did. */
    long ageNanos();
}
