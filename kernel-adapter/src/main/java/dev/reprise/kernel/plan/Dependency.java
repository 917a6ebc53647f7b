package dev.reprise.kernel.plan;

import dev.reprise.kernel.internal.search.Demand;

/**
 * A consumer's use of one producer's outputs.
 *
 * @param maxAgeNanos or {@link Demand#ANY}
 */
record Dependency(String producer, long maxAgeNanos, Order order) {
    /** Whether, of jobs that are released together, the producer's ends before the consumer's starts. */
    enum Order {
        REQUIRED,
        /** Unless the producer is the slower, and the tasks do not fit so. */
        PREFERRED,
        NONE
    }

    boolean waits() {
        return order != Order.NONE;
    }

    Dependency withMaxAge(long nanos) {
        return new Dependency(producer, nanos, order);
    }

    Dependency withoutOrder() {
        return new Dependency(producer, maxAgeNanos, Order.NONE);
    }
}
