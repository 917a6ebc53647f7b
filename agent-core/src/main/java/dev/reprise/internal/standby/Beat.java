package dev.reprise.internal.standby;

/** One word that shows a standby where a task stands in the active process, beside the number of its latest job. */
enum Beat {
    NOT_STARTED,
    /** It was running in the process before, and has had no job in this one. */
    EXPECTED,
    RUNNING;

    private static final Beat[] ALL = values();

    static Beat of(long word) {
        return ALL[(int) (word & 3) % ALL.length];
    }

    /** The number after that of the latest job which any process has begun. */
    static long nextJobOf(long word) {
        return word >>> 2;
    }

    long at(long job) {
        return (job + 1) << 2 | ordinal();
    }
}
