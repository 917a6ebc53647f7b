package dev.reprise.internal.journal;

import org.jspecify.annotations.Nullable;

/** The kinds of record. A record is a row of words; the first holds its type's ordinal and its task or core. */
public enum RecordType {
    /** A {@link RunHeader}, at the start of each segment. */
    HEADER,
    /** The cores and their estimates. It opens a snapshot, and a {@link #STATE} for each task follows. */
    SNAPSHOT,
    STATE,
    JOB,
    /** A task went back to its initial state. */
    RESET,
    /** What one run of a job left, after an error. */
    IMAGE,
    /** All that one recovery observed and decided. */
    EPISODE,
    /** The summary of a job that was recovered or failed safe. */
    INCIDENT,
    /** A core changed its state. */
    CORE,
    /** All that one diagnosis observed and decided. */
    DIAGNOSIS,
    /** Delivered jobs that only a core now under suspicion vouched for. */
    DOUBT,
    /** Records were lost here. */
    GAP,
    /** The agent was closed. */
    END,
    /** A test failed alike on two cores. */
    RETIRED,
    /** Defines a type that images name. */
    TYPE,
    /** Defines a constant that images name. */
    CONSTANT,
    /** A share of a record that is too long to go whole. */
    PART,
    /** Something that the agent found out about a law. */
    NOTICE,
    /** The ids of the constants that the next record names. It goes no further than the drain thread. */
    NEEDS,
    /** The values of a task's tunable fields, from here on. */
    TUNED;

    private static final RecordType[] TYPES = values();

    /** The first word of a record of this type. */
    public long about(int subject) {
        return ordinal() | (long) subject << 8;
    }

    /** The type in a record's first word; null if a later version wrote it. */
    public static @Nullable RecordType of(long firstWord) {
        int type = (int) firstWord & 0xff;
        return type < TYPES.length ? TYPES[type] : null;
    }

    /** The task or core in a record's first word. */
    public static int subject(long firstWord) {
        return (int) (firstWord >>> 8);
    }
}
