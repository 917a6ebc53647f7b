package dev.reprise.internal.cores;

/**
 * How much time the guards may take, where they are sized by time.
 *
 * @param dutyCycle the share of the time for which a thread may run, which a CPU quota lowers
 */
public record GuardShare(double dutyCycle) {
    /** The most, which a process without a quota has. */
    public static final GuardShare UNTHROTTLED = new GuardShare(1);

    /** Of so much of a thread's time. */
    public long of(long nanos) {
        return (long) (dutyCycle * (double) nanos) / 10;
    }

    /** One job's part of that, on a thread with so many tasks. */
    public long ofJob(long periodNanos, long deadlineNanos, int tasks) {
        return Math.min(of(periodNanos) / Math.max(1, tasks), deadlineNanos / 4);
    }

    /** How much of a guard's time its screening may take. */
    public static long screeningPartOf(long guardNanos) {
        return guardNanos / 4 * 3;
    }
}
