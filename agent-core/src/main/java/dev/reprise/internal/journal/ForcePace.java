package dev.reprise.internal.journal;

/** Says when to force the journal to the disk. One thread. */
final class ForcePace {
    /** A second is promised, and the disk needs some of it. */
    static final long INTERVAL_NANOS = 900_000_000;

    /** An incident in every job must not wear out a memory card. */
    static final long BETWEEN_INCIDENTS_NANOS = 50_000_000;

    private long forcedAt;
    private long hurriedAt;
    private int hurries;

    ForcePace(long nowNanos) {
        forcedAt = nowNanos;
        hurriedAt = nowNanos - BETWEEN_INCIDENTS_NANOS;
    }

    /** @param incident whether one has been stored since the last call */
    boolean isDue(long nowNanos, boolean incident) {
        // Twice, since the rest of the incident's job may not have left the ring yet.
        hurries = incident ? 2 : hurries;
        if (hurries > 0 && nowNanos - hurriedAt >= BETWEEN_INCIDENTS_NANOS) {
            hurries--;
            hurriedAt = nowNanos;
        } else if (nowNanos - forcedAt < INTERVAL_NANOS) {
            return false;
        }
        forcedAt = nowNanos;
        return true;
    }
}
