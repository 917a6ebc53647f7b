package dev.reprise.internal.standby.peer;

/** Decides, from a standby's looks at the active process, when that has been silent for too long. One thread. */
public final class FailureDetector {
    /** A process may take this long to open its devices and come through its first job. */
    static final long START_NANOS = 10_000_000_000L;

    /** How late a busy scheduler may wake a thread. A look that is later still was held up by something that held up the peer too. */
    private static final long LATENESS_NANOS = 5_000_000;

    /** What the looks show. */
    public enum Finding {
        ALIVE,
        /** None of its threads has run. */
        FROZEN,
        /** It runs, but comes through no job. */
        STUCK
    }

    private final long limitNanos;
    private final long mostCountedNanos;
    private final long demandLastsNanos;
    private long pulse;
    private long beat;
    private long asked;
    private long frozenNanos;
    private long stuckNanos;
    private long unaskedNanos;

    /**
     * @param lookNanos the time between looks
     * @param periodNanos the shortest of the tasks'
     */
    public FailureDetector(long limitNanos, long lookNanos, long periodNanos) {
        this.limitNanos = limitNanos;
        mostCountedNanos = lookNanos + LATENESS_NANOS;
        demandLastsNanos = periodNanos + periodNanos / 2 + 2 * LATENESS_NANOS;
    }

    /** Another process has become active. */
    public void restart() {
        frozenNanos = 0;
        stuckNanos = 0;
    }

    /**
     * @param nanos since the last look
     * @param askedNow how often the standby's own application has asked for a job
     */
    public Finding look(long nanos, long pulseNow, long beatNow, long askedNow) {
        long counted = Math.min(nanos, mostCountedNanos);
        unaskedNanos = askedNow == asked ? unaskedNanos + counted : 0;
        // Where neither application asks for jobs, killing one would gain nothing. One that has never asked may be
        // waiting to be active.
        boolean wanted = askedNow == 0 ? beatNow != 0 : unaskedNanos <= demandLastsNanos;
        stuckNanos = beatNow != beat ? 0 : stuckNanos + (wanted ? counted : 0);
        frozenNanos = beatNow != beat || pulseNow != pulse ? 0 : frozenNanos + counted;
        pulse = pulseNow;
        beat = beatNow;
        asked = askedNow;
        if (stuckNanos >= (beat == 0 ? Math.max(limitNanos, START_NANOS) : limitNanos)) {
            return frozenNanos > limitNanos / 2 ? Finding.FROZEN : Finding.STUCK;
        }
        return frozenNanos >= limitNanos ? Finding.FROZEN : Finding.ALIVE;
    }
}
