package dev.reprise.micrometer;

import dev.reprise.Health;
import io.micrometer.core.instrument.Clock;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shares one {@link Health} among the meters of one scrape, and keeps older ones, to tell which jobs are recent. Any thread. */
final class Readings {
    private static final long FRESH_NANOS = 100_000_000;
    private static final long WINDOW_NANOS = 60_000_000_000L;

    private final Supplier<Health> source;
    private final Clock clock;
    private final Set<Object> served = new HashSet<>();

    private Reading latest;
    private long latestAt;
    private Health nextWindowStart;
    private long nextWindowStartAt;

    /** @param windowStart null while every job is recent */
    record Reading(Health health, @Nullable Health windowStart) {
        Health.Latencies recentLatencies(String task) {
            Health.Latencies all = health.task(task).latencies();
            return windowStart == null ? all : all.since(windowStart.task(task).latencies());
        }
    }

    Readings(Supplier<Health> source, Clock clock) {
        this.source = source;
        this.clock = clock;
        latest = new Reading(source.get(), null);
        nextWindowStart = latest.health();
        nextWindowStartAt = clock.monotonicTime();
        latestAt = nextWindowStartAt - FRESH_NANOS;
    }

    /** A registry does not say when a scrape begins, but one has when a meter asks again. */
    synchronized Reading forMeter(Object meter) {
        long now = clock.monotonicTime();
        if (now - latestAt >= FRESH_NANOS || served.contains(meter)) {
            renew(now);
        }
        served.add(meter);
        return latest;
    }

    private void renew(long now) {
        Health health = source.get();
        Health windowStart = latest.windowStart();
        if (now - nextWindowStartAt >= WINDOW_NANOS) {
            windowStart = nextWindowStart;
            nextWindowStart = health;
            nextWindowStartAt = now;
        }
        latest = new Reading(health, windowStart);
        latestAt = now;
        served.clear();
    }
}
