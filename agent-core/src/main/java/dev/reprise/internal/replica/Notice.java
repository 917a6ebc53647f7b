package dev.reprise.internal.replica;

/** What the agent may find out about a law while it runs, short of an error. Journals store the ordinal. */
public enum Notice {
    /** A callback wrote a field that is no input. */
    STATE_WRITTEN,
    /** One replica's copy of a table had changed. */
    TABLE_REPAIRED,
    /** The law changed what was taken for a table. */
    TABLE_CHANGED,
    /** A large constant that the replicas share has changed. */
    SHARED_CHANGED
}
