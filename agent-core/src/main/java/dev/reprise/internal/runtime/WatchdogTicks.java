package dev.reprise.internal.runtime;

/**
 * When the watchdog wakes, and how much of its sleep counts towards a hang. A sleep that ends much too late was a pause of the whole JVM
 * or machine, in which no job could run either. It counts for next to nothing, so that pauses do not add up.
 */
final class WatchdogTicks {
    private static final long LEAST_NANOS = 250_000;
    private static final long MOST_NANOS = 50_000_000;

    /** Once something has stopped moving, the ticks are so short that a pause cannot hide within one. */
    private static final long WARY_NANOS = 1_000_000;

    /** How late a busy scheduler may wake a thread. */
    private static final long LATENESS_NANOS = 5_000_000;

    /** The usual sleep, with which a hang is caught within a quarter more than its timeout. */
    final long usualNanos;

    WatchdogTicks(long shortestTimeoutNanos) {
        usualNanos = Math.max(LEAST_NANOS, Math.min(MOST_NANOS, shortestTimeoutNanos / 8));
    }

    long sleepNanos(boolean wary) {
        return wary ? Math.min(usualNanos, WARY_NANOS) : usualNanos;
    }

    /** A late sleep still counts a little, or a hang on a machine that is always late would never be caught. */
    long counted(long askedNanos, long sleptNanos) {
        boolean paused = sleptNanos > askedNanos + Math.min(usualNanos, LATENESS_NANOS);
        return paused ? Math.min(usualNanos, WARY_NANOS) / 4 : sleptNanos;
    }
}
