package dev.reprise.cli.check;

/**
 * What a warm job was measured to take, without its callbacks.
 *
 * @param bytes the mean that a job allocated, or -1 if this JVM does not count
 */
record Cost(long medianNanos, long p99Nanos, long bytes) {
    /** Whether the slow jobs took so long that something probably held them up. */
    boolean isErratic() {
        return p99Nanos > 20 * medianNanos + 500_000;
    }
}
