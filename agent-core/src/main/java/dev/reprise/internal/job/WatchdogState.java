package dev.reprise.internal.job;

import dev.reprise.internal.base.concurrent.ContextOwnership;

/** What the watchdog has seen of one context's thread. */
final class WatchdogState {
    /** What the last tick saw of its entry, and for how long that has stood still with a thread inside. */
    long pulse = -1;

    long stuckNanos;

    /** A number for the present standstill, which no other has had at any context. */
    long standstill;

    /** Whether it has stood still for its task's whole timeout, and the fail-safes have been called. Any thread. */
    volatile boolean hung;

    /** What its thread wants done when it is found so. Any thread. */
    volatile Runnable onHang = () -> {};

    /** The task that the thread is running, or last ran. */
    int task() {
        return pulse < 0 ? 0 : ContextOwnership.taskOf(pulse);
    }
}
