package com.example;

import dev.reprise.Failure;
import dev.reprise.Health;
import dev.reprise.RecoveryAgent;

/** A line for a dashboard. */
final class Status {
    private Status() {}

    static String ofArm(RecoveryAgent agent) {
        Health health = agent.health();
        Health.TaskHealth arm = health.task("arm");
        return "degraded: " + health.degraded()
                + ", bad readings: " + arm.failSafesByCause().get(Failure.Cause.SENSOR)
                + ", 99% of jobs within: " + arm.latencies().percentile(99);
    }
}
